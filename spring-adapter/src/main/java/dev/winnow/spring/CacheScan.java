package dev.winnow.spring;

import dev.winnow.ScanPolicy;
import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Runs a bean's method inside a {@linkplain dev.winnow.WinnowCache#scan scan} of each named cache, so that what its thread
 * caches meanwhile cannot push out the other entries.
 *
 * <pre>{@code
 * @CacheScan(cacheNames = "pages", policy = ScanPolicy.MRU, size = 1000)
 * public Report nightlyReport() { … }
 * }</pre>
 *
 * <p>It works wherever {@code @Cacheable} does. Outside Spring Boot it needs {@link EnableCacheScans}.
 */
@Documented
@Target({ElementType.METHOD, ElementType.ANNOTATION_TYPE})
@Retention(RetentionPolicy.RUNTIME)
public @interface CacheScan {
    /** {@return the caches to scan} */
    String[] cacheNames();

    /** {@return which entry leaves a full region} */
    ScanPolicy policy();

    /** {@return the most that each cache's region holds; {@link ScanPolicy#BYPASS} ignores it} */
    long size();

    /**
     * When the region's counts are halved.
     *
     * @return {@code off}, {@code pass} for each call of the method, a number of the region's uses, a multiple of its size
     *     such as {@code 2x}, or a duration such as {@code 5m}
     * @since 0.2.0
     */
    String decay() default "off";

    /**
     * Which entries a full region lets in.
     *
     * @return {@code off} for all, or {@code tinylfu} for those that are clearly more popular than their victim
     * @since 0.2.0
     */
    String admission() default "off";

    /** {@return the name of the {@code CacheManager} bean, if it is not the only or the primary one} */
    String cacheManager() default "";
}
