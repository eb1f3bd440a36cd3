package dev.winnow.internal.codec;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.net.URI;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.MonthDay;
import java.time.OffsetDateTime;
import java.time.OffsetTime;
import java.time.Period;
import java.time.Year;
import java.time.YearMonth;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Currency;
import java.util.Date;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.UUID;
import javax.cache.CacheException;
import org.junit.jupiter.api.Test;
import org.springframework.cache.interceptor.SimpleKey;

class CanonicalKeysTest {
    private static final String HERE = "dev.winnow.internal.codec.CanonicalKeysTest$";
    private static final List<Object> SCALARS = List.of(
            "",
            "1",
            "null",
            "a\",\\u0041",
            "\ud800\n",
            "\ud83d\ude00",
            1,
            1L,
            (short) 1,
            (byte) 1,
            '1',
            ',',
            '\udc00',
            true,
            0.0,
            -0.0,
            Double.NaN,
            1f,
            BigInteger.ONE,
            new BigDecimal("1.0"),
            new BigDecimal("1.00"),
            new UUID(1, 2),
            Currency.getInstance("EUR"),
            Locale.ROOT,
            Locale.US,
            new Locale("en_US"),
            new Locale("ja", "JP", "JP"),
            URI.create("file:////a?b=%2f#c"),
            URI.create("urn:a"),
            int.class,
            String[].class,
            Date.from(Instant.EPOCH),
            Duration.ofMillis(-1),
            Period.ofDays(1),
            Instant.MAX,
            LocalDate.MIN,
            LocalTime.NOON,
            LocalDateTime.MAX,
            OffsetTime.MAX,
            OffsetDateTime.MIN,
            Instant.EPOCH.atZone(ZoneId.of("Europe/Paris")),
            MonthDay.of(2, 29),
            Year.of(5),
            YearMonth.of(10_000, 1),
            ZoneOffset.UTC,
            ZoneId.of("UTC"),
            Color.RED,
            Color.BLUE);

    private final CanonicalKeys keys = new CanonicalKeys(getClass().getClassLoader());

    private enum Color {
        RED,
        BLUE {}
    }

    private record Pair(Object left, long right) {}

    private record Drifting(int n) {
        Drifting {
            n++;
        }
    }

    @Test
    void theFormatIsPinned() {
        pin("a\"\\\n\ud800", "\"a\\\"\\\\\\u000a\\ud800\"");
        pin(1, "int:1");
        pin(1L, "long:1");
        pin(1.5, "double:0x1.8p0");
        pin(',', "char:\\,");
        pin(new BigDecimal("1.50"), "BigDecimal:1.50");
        pin(LocalDate.of(2020, 1, 2), "LocalDate:2020-01-02");
        pin(Locale.US, "Locale:en-US");
        pin(URI.create("HTTP://Example.ORG:080/%2f?a=b"), "URI:http://example.org:80/%2F?a\\=b");
        pin(String.class, "Class:java.lang.String");
        pin(Color.BLUE, "enum:" + HERE + "Color.BLUE");
        pin(
                Arrays.asList("l", null, Optional.empty(), Optional.of(true)),
                "[\"l\",null,Optional(),Optional(boolean:true)]");
        pin(Set.of(2, 10), "{int:10,int:2}");
        pin(Map.of("b", 1, "a", 2), "Map{\"a\"=int:2,\"b\"=int:1}");
        pin(new Pair("p", 2), "record:" + HERE + "Pair(left=\"p\",right=long:2)");
        pin(SimpleKey.EMPTY, "SimpleKey()");
        pin(new SimpleKey("p", new int[] {1, 2}, new String[] {"s"}), "SimpleKey(\"p\",int[1,2],Object[\"s\"])");
    }

    @Test
    void textsAreEqualExactlyWhenKeysAre() {
        Map<String, Object> byText = new HashMap<>();
        Map<Object, String> byKey = new HashMap<>();
        for (int seed = 0; seed < 2000; seed++) {
            Object key = seed < SCALARS.size() ? SCALARS.get(seed) : key(new Random(seed), new Random(1), 3);
            String text = keys.encode(key);
            if (seed >= SCALARS.size()) {
                assertThat(keys.encode(key(new Random(seed), new Random(2), 3))).isEqualTo(text);
            }
            assertThat(byText.computeIfAbsent(text, unused -> key)).isEqualTo(key);
            assertThat(byKey.computeIfAbsent(key, unused -> text)).isEqualTo(text);
            assertThat(keys.decode(new String(text.getBytes(UTF_8), UTF_8)))
                    .isEqualTo(key)
                    .hasSameHashCodeAs(key);
        }
    }

    @Test
    void damagedTextIsNullOrExactlyAnotherKey() {
        Random random = new Random(3);
        for (int i = 0; i < 1000; i++) {
            String text = keys.encode(List.of(key(random, random, 2)));
            int at = random.nextInt(text.length());
            assertThat(keys.decode(text.substring(0, at))).isNull();
            String garbled =
                    text.substring(0, at) + "[]{}(),=\"\\:u0".charAt(random.nextInt(13)) + text.substring(at + 1);
            Object other = keys.decode(garbled);
            if (other != null) {
                assertThat(keys.encode(other)).isEqualTo(garbled);
            }
        }
    }

    @Test
    void foreignTextIsNull() {
        String pair = "record:" + HERE + "Pair";
        for (String text : List.of(
                pair + "(left=null)",
                pair + "(left=null,right=int:1)",
                pair + "(first=null,right=long:1)",
                pair + "(left=null,right=long:1,more=null)",
                "record:no.Such()",
                "record:java.lang.Object()",
                "enum:" + HERE + "Color.GREEN",
                "enum:java.lang.String.A",
                "int:01",
                "int[1]",
                "{int:1,int:1}",
                "[".repeat(100_000),
                "BigInteger:" + "9".repeat(100_000))) {
            assertThat(keys.decode(text)).isNull();
        }
    }

    @Test
    void aKeyWithoutAFormNamesTheClassAndTheRemedy() {
        List<Object> cycle = new ArrayList<>();
        cycle.add(cycle);
        refused(cycle, "java.util.ArrayList is in a cycle");
        refused(new SimpleKey(new Random(1)), "java.util.Random");
        refused(new Pair(new int[0], 1), "int[]");
        refused(new Drifting(1), "Drifting");
        refused(Collections.nCopies(100_000, Collections.nCopies(100_000, 1)), "longer than");
    }

    @Test
    void rebuildRestoresALostHash() throws Exception {
        JavaCodec codec = new JavaCodec(getClass().getClassLoader());
        SimpleKey key = new SimpleKey("p", "en");
        Object damaged = codec.decode(codec.encode(key));
        assertThat(damaged).doesNotHaveSameHashCodeAs(key);
        assertThat(keys.rebuild(damaged)).isEqualTo(key).hasSameHashCodeAs(key);
    }

    private void pin(Object key, String text) {
        assertThat(keys.encode(key)).isEqualTo(text);
        assertThat(keys.decode(text)).isEqualTo(key);
    }

    private void refused(Object key, String reason) {
        assertThatThrownBy(() -> keys.encode(key))
                .isInstanceOf(CacheException.class)
                .hasMessageContainingAll(reason, "key = ...");
        assertThat(keys.rebuild(key)).isNull();
    }

    /** The first generator chooses the key, and the second only what equality ignores. */
    private static Object key(Random random, Random form, int depth) {
        if (depth == 0 || random.nextInt(10) < 3) {
            return SCALARS.get(random.nextInt(SCALARS.size()));
        }
        List<Object> members = new ArrayList<>();
        for (int i = random.nextInt(4); i > 0; i--) {
            members.add(key(random, form, depth - 1));
        }
        List<Object> shuffled = new ArrayList<>(members);
        Collections.shuffle(shuffled, form);
        Map<Object, Object> map = new LinkedHashMap<>();
        shuffled.forEach(member -> map.put(member, members.indexOf(member)));
        return switch (random.nextInt(6)) {
            case 0 -> form.nextBoolean() ? members : List.copyOf(members);
            case 1 -> new LinkedHashSet<>(shuffled);
            case 2 -> map;
            case 3 -> members.stream().findFirst();
            case 4 -> new Pair(members, random.nextInt(2));
            default -> new SimpleKey(members.toArray(), null, new char[] {']', (char) random.nextInt(128)});
        };
    }
}
