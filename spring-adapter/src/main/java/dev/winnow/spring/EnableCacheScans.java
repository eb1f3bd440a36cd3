package dev.winnow.spring;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import org.springframework.context.annotation.Import;

/**
 * Makes {@link CacheScan} work, and {@code refresh-after-write} on methods without {@code sync = true}, and makes hits
 * on cached methods faster. Put it beside {@code @EnableCaching}; Spring Boot applications do not need it.
 */
@Documented
@Target(ElementType.TYPE)
@Retention(RetentionPolicy.RUNTIME)
@Import({ScanAdvisor.class, InterceptorInstaller.class})
public @interface EnableCacheScans {}
