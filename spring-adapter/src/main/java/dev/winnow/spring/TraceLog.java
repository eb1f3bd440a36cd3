package dev.winnow.spring;

import java.lang.reflect.Field;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.springframework.cache.interceptor.CacheAspectSupport;
import org.springframework.cache.interceptor.CacheInterceptor;

/**
 * Sends an interceptor's trace lines to the log of Spring's own, where people look for them. Spring names the log after the
 * subclass and keeps it in a final field. Newer JVMs warn when such a field is set, so that waits until somebody traces.
 */
final class TraceLog {
    private static final Log STOCK = LogFactory.getLog(CacheInterceptor.class);

    private final CacheAspectSupport interceptor;
    private final Log own;
    private volatile boolean tried;

    TraceLog(CacheAspectSupport interceptor, Log own) {
        this.interceptor = interceptor;
        this.own = own;
    }

    static boolean isEnabled() {
        return STOCK.isTraceEnabled();
    }

    /** To be called before Spring's code runs. */
    void prepare() {
        if (!tried && (isEnabled() || own.isTraceEnabled())) {
            redirect();
        }
    }

    private synchronized void redirect() {
        if (tried) {
            return;
        }
        try {
            Field logger = CacheAspectSupport.class.getDeclaredField("logger");
            logger.setAccessible(true);
            logger.set(interceptor, STOCK);
        } catch (ReflectiveOperationException | RuntimeException e) {
            Report.warn("To trace cached calls, set both org.springframework.cache and "
                    + interceptor.getClass().getName() + " to TRACE. Spring's log could not be used: " + e);
        }
        tried = true;
    }
}
