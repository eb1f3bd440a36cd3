package dev.winnow.benchmarks.replay;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.BufferedReader;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.nio.charset.Charset;
import java.nio.charset.CodingErrorAction;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.zip.GZIPInputStream;
import org.apache.commons.io.ByteOrderMark;
import org.apache.commons.io.IOUtils;
import org.apache.commons.io.input.BOMInputStream;
import org.jspecify.annotations.Nullable;

/** Turns the bytes of a log into text, going by their content and not by the file's name. */
final class LogText {
    /** Stands for bytes that the encoding does not allow, so that the reader can name their line. */
    static final String UNDECODABLE = "\uFFFF";

    private static final int BUFFER = 1 << 16;
    private static final int LONGEST_PEEK = 1 << 24;
    private static final int FEWEST_PEEKED = 5;
    private static final int HEAD = 512;
    private static final Pattern GZIP = Pattern.compile("\\x1F\\x8B");
    private static final Map<String, Pattern> UNSUPPORTED = Map.of(
            "a zip archive or a workbook", Pattern.compile("PK\\x03\\x04"),
            "compressed with bzip2", Pattern.compile("BZh[1-9]1AY"),
            "compressed with xz", Pattern.compile("\\xFD7zXZ"),
            "compressed with zstd", Pattern.compile("\\x28\\xB5\\x2F\\xFD"));

    private LogText() {}

    /** @param encoding applies unless there is a byte-order mark; null means UTF-8, or UTF-16 if it looks like that */
    static BufferedReader open(InputStream file, @Nullable Charset encoding) throws IOException {
        InputStream bytes = new BufferedInputStream(file, BUFFER);
        if (GZIP.matcher(head(bytes)).lookingAt()) {
            bytes = new BufferedInputStream(gunzip(bytes), BUFFER);
        }
        String head = head(bytes);
        UNSUPPORTED.forEach((kind, signature) -> {
            if (signature.matcher(head).lookingAt()) {
                throw new Refusal("It is " + kind + ". Save it as plain text or gzip.");
            }
        });
        BOMInputStream unmarked = BOMInputStream.builder()
                .setInputStream(bytes)
                .setByteOrderMarks(
                        ByteOrderMark.UTF_8,
                        ByteOrderMark.UTF_16LE,
                        ByteOrderMark.UTF_16BE,
                        ByteOrderMark.UTF_32LE,
                        ByteOrderMark.UTF_32BE)
                .get();
        Charset charset = unmarked.hasBOM()
                ? Charset.forName(unmarked.getBOMCharsetName())
                : encoding != null ? encoding : guess(head);
        return new BufferedReader(
                new InputStreamReader(
                        unmarked,
                        charset.newDecoder()
                                .onMalformedInput(CodingErrorAction.REPLACE)
                                .onUnmappableCharacter(CodingErrorAction.REPLACE)
                                .replaceWith(UNDECODABLE)),
                BUFFER);
    }

    /** The first whole lines, which stay unread. Of long lines there may be fewer than asked for. */
    static List<String> peek(BufferedReader text, int lines) throws IOException {
        for (int limit = BUFFER; ; limit *= 4) {
            char[] start = new char[limit];
            text.mark(limit + 1);
            int length = IOUtils.read(text, start);
            text.reset();
            List<String> found =
                    new String(start, 0, length).lines().limit(lines + 1L).toList();
            if (length < limit || found.size() > FEWEST_PEEKED || limit >= LONGEST_PEEK) {
                int whole = length == limit && found.size() > 1 ? found.size() - 1 : found.size();
                return found.subList(0, Math.min(lines, whole));
            }
        }
    }

    /** Strips white space, and what editors and joined files leave unseen at the ends of a line. */
    static String trim(String text) {
        int start = 0;
        int end = text.length();
        while (start < end && isPadding(text.charAt(start))) {
            start++;
        }
        while (start < end && isPadding(text.charAt(end - 1))) {
            end--;
        }
        return text.substring(start, end);
    }

    private static boolean isPadding(char c) {
        return Character.isWhitespace(c) || Character.isSpaceChar(c) || c == '\uFEFF' || c == '\u200B' || c == '\u001A';
    }

    /**
     * Reads every member of joined gzip files. The JDK looks for another member only if bytes are available at that moment,
     * which in a pipe is a matter of timing.
     */
    private static InputStream gunzip(InputStream bytes) throws IOException {
        InputStream neverDry = new FilterInputStream(bytes) {
            @Override
            public int available() {
                return 1;
            }
        };
        return new GZIPInputStream(neverDry, BUFFER);
    }

    /** The first bytes, one to a character, which stay unread. */
    private static String head(InputStream bytes) throws IOException {
        bytes.mark(HEAD);
        String head = new String(bytes.readNBytes(HEAD), ISO_8859_1);
        bytes.reset();
        return head;
    }

    /** In UTF-16, the zero halves of digits and line ends all fall on even offsets, or all on odd ones. */
    private static Charset guess(String head) {
        int evenLead = IntStream.range(0, head.length())
                .filter(i -> head.charAt(i) == 0)
                .map(i -> i % 2 == 0 ? 1 : -1)
                .sum();
        if (Math.abs(evenLead) <= head.length() / 16) {
            return UTF_8;
        }
        return evenLead > 0 ? UTF_16BE : UTF_16LE;
    }
}
