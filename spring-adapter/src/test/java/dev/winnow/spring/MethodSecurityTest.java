package dev.winnow.spring;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.springframework.cache.annotation.Cacheable;
import org.springframework.cache.annotation.EnableCaching;
import org.springframework.context.annotation.AnnotationConfigApplicationContext;
import org.springframework.core.env.MapPropertySource;
import org.springframework.security.access.AccessDeniedException;
import org.springframework.security.access.prepost.PostAuthorize;
import org.springframework.security.access.prepost.PreAuthorize;
import org.springframework.security.authentication.TestingAuthenticationToken;
import org.springframework.security.config.annotation.method.configuration.EnableMethodSecurity;
import org.springframework.security.core.context.SecurityContextHolder;

/** A hit meets the same checks of Spring Security as under Spring's interceptor, in either order of advice. */
class MethodSecurityTest {
    private static final List<Function<Vault, String>> METHODS =
            List.of(vault -> vault.plain(1), vault -> vault.sync(2), vault -> vault.keyed(3), vault -> vault.owned(4));

    @AfterEach
    void logOut() {
        SecurityContextHolder.clearContext();
    }

    @Test
    void inTheDefaultOrderEveryHitIsChecked() {
        assertThat(outcomes(SecurityFirst.class, true))
                .isEqualTo(outcomes(SecurityFirst.class, false))
                .containsOnly("bob denied, ann secret, bob denied, ann secret");
    }

    @Test
    void withCachingFirstOnlyMissesAreCheckedAsInSpring() {
        assertThat(outcomes(CachingFirst.class, true))
                .isEqualTo(outcomes(CachingFirst.class, false))
                .containsOnly("bob denied, ann secret, bob secret, ann secret");
    }

    private static List<String> outcomes(Class<?> order, boolean winnow) {
        try (var context = new AnnotationConfigApplicationContext()) {
            context.getEnvironment()
                    .getPropertySources()
                    .addFirst(new MapPropertySource("test", Map.of(InterceptorInstaller.ENABLED, winnow)));
            context.register(order, WinnowSpringCacheManager.class, Vault.class);
            context.refresh();
            assertThat(context.getBean("cacheInterceptor") instanceof LoadingInterceptor)
                    .isEqualTo(winnow);
            Vault vault = context.getBean(Vault.class);
            return METHODS.stream().map(method -> takeTurns(vault, method)).toList();
        }
    }

    private static String takeTurns(Vault vault, Function<Vault, String> method) {
        List<String> outcomes = new ArrayList<>();
        for (String user : List.of("bob", "ann", "bob", "ann")) {
            SecurityContextHolder.getContext()
                    .setAuthentication(new TestingAuthenticationToken(user, "", "ROLE_" + user));
            try {
                outcomes.add(user + " " + method.apply(vault));
            } catch (AccessDeniedException e) {
                outcomes.add(user + " denied");
            }
        }
        return String.join(", ", outcomes);
    }

    @EnableCaching
    @EnableCacheScans
    @EnableMethodSecurity
    static class SecurityFirst {}

    @EnableCaching(order = 0)
    @EnableCacheScans
    @EnableMethodSecurity
    static class CachingFirst {}

    static class Vault {
        @Cacheable("secrets")
        @PreAuthorize("hasRole('ann')")
        public String plain(int id) {
            return "secret";
        }

        @Cacheable(cacheNames = "secrets", sync = true)
        @PreAuthorize("hasRole('ann')")
        public String sync(int id) {
            return "secret";
        }

        @Cacheable(cacheNames = "secrets", key = "#id")
        @PreAuthorize("hasRole('ann')")
        public String keyed(int id) {
            return "secret";
        }

        @Cacheable("secrets")
        @PostAuthorize("returnObject != 'secret' or hasRole('ann')")
        public String owned(int id) {
            return "secret";
        }
    }
}
