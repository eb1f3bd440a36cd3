package dev.winnow.benchmarks.replay;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The output of Redis's MONITOR: {@code time [database client] "command" "argument"...}. Only reading a value is a request.
 * The replay puts after each miss by itself, so the application's SET after a miss would count as a hit, as would its GET
 * after EXISTS. A key keeps its escapes, since Redis always escapes it the same way.
 */
final class RedisMonitorParser implements LineParser {
    /** Over a raw connection, each line starts with a plus. */
    private static final Pattern START = Pattern.compile("\\+?\\d++\\.\\d++\\s++\\[(\\d++) .*?](?=\\s++\")");

    private static final Pattern ARGUMENT = Pattern.compile("\\G\\s++\"((?:[^\"\\\\]++|\\\\.)*+)\"", Pattern.DOTALL);
    private static final Set<String> GREETINGS = Set.of("OK", "+OK");
    private static final Set<String> ONE_KEY_READS =
            Set.copyOf("""
            GET GETEX GETDEL GETSET GETRANGE SUBSTR STRLEN GETBIT BITCOUNT BITPOS BITFIELD_RO DUMP SORT_RO JSON.GET
            HGET HGETEX HGETDEL HMGET HGETALL HKEYS HVALS HLEN HEXISTS HSTRLEN HRANDFIELD HSCAN
            LINDEX LRANGE LLEN LPOS SMEMBERS SISMEMBER SMISMEMBER SCARD SRANDMEMBER SSCAN
            ZRANGE ZRANGEBYSCORE ZRANGEBYLEX ZREVRANGE ZREVRANGEBYSCORE ZREVRANGEBYLEX ZSCORE ZMSCORE ZRANK ZREVRANK
            ZCARD ZCOUNT ZLEXCOUNT ZRANDMEMBER ZSCAN XRANGE XREVRANGE XLEN
            GEOPOS GEODIST GEOHASH GEOSEARCH GEORADIUS_RO GEORADIUSBYMEMBER_RO
            """.lines().flatMap(Pattern.compile(" ")::splitAsStream).toList());

    static boolean recognizes(String line) {
        return START.matcher(line).lookingAt();
    }

    /** Whether the line is the server's reply to MONITOR itself. */
    static boolean isGreeting(String line) {
        return GREETINGS.contains(line);
    }

    @Override
    public @Nullable Requests parse(String line) {
        String text = LogText.trim(line);
        Matcher start = START.matcher(text);
        if (!start.lookingAt()) {
            return isGreeting(text) ? Requests.NONE : null;
        }
        List<String> words = new ArrayList<>();
        int end = start.end();
        for (Matcher word = ARGUMENT.matcher(text).region(end, text.length()); word.find(); end = word.end()) {
            words.add(word.group(1));
        }
        if (end < text.length()) {
            return null;
        }
        // Redis escapes a line break, so no key of database 0 can be taken for one of another.
        String database = start.group(1).equals("0") ? "" : start.group(1) + "\n";
        List<String> keys = keysRead(words.get(0).toUpperCase(Locale.ROOT), words.subList(1, words.size()));
        return new Requests(keys.stream().map(database::concat).toList(), "");
    }

    private static List<String> keysRead(String command, List<String> arguments) {
        if (arguments.isEmpty()) {
            return List.of();
        }
        return switch (command) {
            case "MGET", "SINTER", "SUNION", "SDIFF", "PFCOUNT" -> arguments;
            case "JSON.MGET" -> arguments.subList(0, arguments.size() - 1);
            case "LCS" -> arguments.stream().limit(2).toList();
            case "SINTERCARD", "ZINTER", "ZINTERCARD", "ZUNION", "ZDIFF" ->
                arguments.stream()
                        .skip(1)
                        .limit(arguments.get(0).matches("\\d{1,9}") ? Integer.parseInt(arguments.get(0)) : 0)
                        .toList();
            default -> ONE_KEY_READS.contains(command) ? arguments.subList(0, 1) : List.of();
        };
    }

    @Override
    public String expectation() {
        return "A line should be like 1.5 [0 127.0.0.1:50000] \"GET\" \"key\".";
    }
}
