package dev.winnow.spring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.winnow.EvictionPolicy;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.springframework.cache.annotation.Cacheable;

class TrialLimitsTest {
    @RegisterExtension
    final Boot boot = new Boot();

    @Test
    void aBackEndThatTurnsSlowEndsTheTrialWithAndWithoutSync() throws InterruptedException {
        var context = boot.start(
                Boot.cachingApplication(Pages.class),
                "winnow.default.trial-policy=mru",
                "winnow.default.trial-max-load-p99=10ms",
                "winnow.caches.exempt.trial-max-load-p99=off");
        Pages pages = context.getBean(Pages.class);
        for (int page = 0; page < 25; page++) {
            int millis = page < 20 ? 0 : 15;
            pages.exempt(page, millis);
            pages.plain(page, millis);
            pages.synced(page, millis);
        }

        await().untilAsserted(() -> assertThat(List.of("plain", "synced", "exempt"))
                .map(name -> Boot.nativeCache(context, name).policy())
                .containsExactly(EvictionPolicy.ADAPTIVE, EvictionPolicy.ADAPTIVE, EvictionPolicy.MRU));
    }

    static class Pages {
        @Cacheable("plain")
        public String plain(int page, int millis) throws InterruptedException {
            return render(page, millis);
        }

        @Cacheable(cacheNames = "synced", sync = true)
        public String synced(int page, int millis) throws InterruptedException {
            return render(page, millis);
        }

        @Cacheable("exempt")
        public String exempt(int page, int millis) throws InterruptedException {
            return render(page, millis);
        }

        private static String render(int page, int millis) throws InterruptedException {
            Thread.sleep(millis);
            return "page " + page;
        }
    }
}
