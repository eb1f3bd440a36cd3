package dev.winnow.internal.config;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.StringJoiner;
import java.util.stream.Stream;

/** Turns the bytes of a text file into text, whichever common encoding an editor saved it in. */
final class Encodings {
    /** UTF-32 comes first, because its little-endian mark begins with that of UTF-16. */
    private static final List<Charset> UNICODE =
            List.of(Charset.forName("UTF-32LE"), Charset.forName("UTF-32BE"), UTF_16LE, UTF_16BE, UTF_8);

    /** Latin-1 as Windows writes it, with punctuation in place of unused control codes. */
    private static final Charset LATIN_1 = Charset.forName("windows-1252");

    /**
     * The text of a file.
     *
     * @param guessedLines the numbers, from 1, of the lines that are not UTF-8 and were taken for Latin-1
     */
    record Decoded(String text, Set<Integer> guessedLines) {}

    private Encodings() {}

    /** Returns the text, with its byte-order mark if it has one, or throws if the bytes are not text. */
    static Decoded decode(byte[] bytes) throws IOException {
        Optional<Charset> evident = UNICODE.stream()
                .filter(charset -> hasMark(bytes, charset))
                .findFirst()
                .or(() -> unmarkedUtf16(bytes));
        Decoded decoded =
                evident.isPresent() ? new Decoded(decodeStrictly(bytes, evident.get()), Set.of()) : decodeByLine(bytes);
        if (decoded.text().chars().anyMatch(c -> c < '\t')) {
            throw new IOException("It is binary, or text in a mix of encodings.");
        }
        return decoded;
    }

    /** Returns what text was, if it looks like UTF-8 that has been read as Latin-1, and otherwise the text itself. */
    static String undoMisreading(String text) {
        return Stream.of(ISO_8859_1, LATIN_1)
                .filter(charset -> charset.newEncoder().canEncode(text))
                .flatMap(charset -> asUtf8(text.getBytes(charset)).stream())
                .findFirst()
                .orElse(text);
    }

    private static String decodeStrictly(byte[] bytes, Charset charset) throws IOException {
        try {
            return charset.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
        } catch (CharacterCodingException e) {
            throw new IOException("It is binary, or damaged " + charset + " text.", e);
        }
    }

    /** Chooses UTF-8 or Latin-1 for each line, so that one line from another editor does not garble the rest. */
    private static Decoded decodeByLine(byte[] bytes) {
        StringJoiner text = new StringJoiner("\n");
        Set<Integer> guessed = new HashSet<>();
        List<String> lines = new String(bytes, ISO_8859_1).lines().toList();
        for (int i = 0; i < lines.size(); i++) {
            byte[] line = lines.get(i).getBytes(ISO_8859_1);
            Optional<String> utf8 = asUtf8(line);
            if (utf8.isEmpty()) {
                guessed.add(i + 1);
            }
            text.add(utf8.orElseGet(() -> new String(line, LATIN_1)));
        }
        return new Decoded(text.toString(), guessed);
    }

    private static Optional<String> asUtf8(byte[] bytes) {
        return Optional.of(new String(bytes, UTF_8)).filter(text -> Arrays.equals(text.getBytes(UTF_8), bytes));
    }

    private static boolean hasMark(byte[] bytes, Charset charset) {
        byte[] mark = "\uFEFF".getBytes(charset);
        return bytes.length >= mark.length && Arrays.equals(bytes, 0, mark.length, mark, 0, mark.length);
    }

    /** UTF-16 gives each ASCII character a zero byte, always on the same side. */
    private static Optional<Charset> unmarkedUtf16(byte[] bytes) {
        int[] zeros = new int[2];
        for (int i = 0; i < bytes.length; i++) {
            if (bytes[i] == 0) {
                zeros[i % 2]++;
            }
        }
        return Math.abs(zeros[0] - zeros[1]) > bytes.length / 16
                ? Optional.of(zeros[0] > zeros[1] ? UTF_16BE : UTF_16LE)
                : Optional.empty();
    }
}
