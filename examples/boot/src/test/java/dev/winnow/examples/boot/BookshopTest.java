package dev.winnow.examples.boot;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.lang.management.ManagementFactory;
import javax.management.JMException;
import javax.management.ObjectName;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.boot.SpringApplication;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.http.MediaType;
import org.springframework.web.client.HttpClientErrorException;
import org.springframework.web.client.RestClient;
import tools.jackson.databind.JsonNode;

/** Drives the running application over HTTP. */
class BookshopTest {
    private static ConfigurableApplicationContext application;
    private static RestClient http;

    @BeforeAll
    static void start() {
        application = SpringApplication.run(
                Bookshop.class, "--server.port=0", "--logging.level.root=warn", "--spring.main.banner-mode=off");
        http = RestClient.create(
                "http://127.0.0.1:" + application.getEnvironment().getProperty("local.server.port"));
    }

    @AfterAll
    static void stop() {
        application.close();
    }

    @BeforeEach
    void clearTheCaches() {
        http.delete().uri("/actuator/caches").retrieve().toBodilessEntity();
    }

    @ParameterizedTest
    @CsvSource({"titlesByAuthor, /authors/Joyce/titles", "books, /books/3"})
    void micrometerAndJmxCountTheSameHits(String cache, String path) throws JMException {
        assertThat(get(path).toString()).contains("Ulysses");
        long before = hitsFromJmx(cache);

        for (int i = 0; i < 3; i++) {
            assertThat(get(path).toString()).contains("Ulysses");
        }

        assertThat(hitsFromJmx(cache)).isEqualTo(before + 3);
        assertThat(meter("cache.gets?tag=result:hit&tag=cache:" + cache)).isEqualTo(before + 3);
        assertThat(meter("cache.size?tag=cache:" + cache)).isEqualTo(1);
    }

    @Test
    void aChangeShowsThroughBothCaches() {
        assertThat(get("/authors/Austen/titles")).map(JsonNode::asString).containsExactly("Emma", "Persuasion");

        http.put()
                .uri("/books/2/title")
                .contentType(MediaType.TEXT_PLAIN)
                .body("Sanditon")
                .retrieve()
                .toBodilessEntity();

        assertThat(get("/authors/Austen/titles")).map(JsonNode::asString).containsExactly("Emma", "Sanditon");
        assertThat(get("/books/2").get("title").asString()).isEqualTo("Sanditon");
    }

    @Test
    void actuatorListsAndClearsTheCaches() {
        get("/authors/Joyce/titles");
        assertThat(get("/actuator/caches")
                        .at("/cacheManagers/cacheManager/caches")
                        .propertyNames())
                .contains("books", "titlesByAuthor");

        http.delete().uri("/actuator/caches/titlesByAuthor").retrieve().toBodilessEntity();

        assertThat(meter("cache.size?tag=cache:titlesByAuthor")).isZero();
        assertThat(meter("cache.size?tag=cache:books")).isEqualTo(1);
    }

    @Test
    void anUnknownBookIsNotFound() {
        assertThatThrownBy(() -> get("/books/99")).isInstanceOf(HttpClientErrorException.NotFound.class);
    }

    private static JsonNode get(String path) {
        return http.get().uri(path).retrieve().body(JsonNode.class);
    }

    private static long meter(String query) {
        return get("/actuator/metrics/" + query).at("/measurements/0/value").asLong();
    }

    private static long hitsFromJmx(String cache) throws JMException {
        var server = ManagementFactory.getPlatformMBeanServer();
        var names = server.queryNames(new ObjectName("javax.cache:type=CacheStatistics,Cache=" + cache + ",*"), null);
        assertThat(names).hasSize(1);
        return (long) server.getAttribute(names.iterator().next(), "CacheHits");
    }
}
