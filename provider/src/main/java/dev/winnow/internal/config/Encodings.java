package dev.winnow.internal.config;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** Turns the bytes of a text file into text, whichever common encoding an editor saved it in. */
final class Encodings {
    /** UTF-32 comes first, because its little-endian mark begins with that of UTF-16. */
    private static final List<Charset> UNICODE =
            List.of(Charset.forName("UTF-32LE"), Charset.forName("UTF-32BE"), UTF_16LE, UTF_16BE, UTF_8);

    /** Latin-1 as Windows writes it, with punctuation in place of unused control codes. */
    private static final Charset LATIN_1 = Charset.forName("windows-1252");

    private Encodings() {}

    /** Returns the text, with its byte-order mark if it has one, or throws if the bytes are not text. */
    static String decode(byte[] bytes) throws IOException {
        Optional<Charset> evident = UNICODE.stream()
                .filter(charset -> hasMark(bytes, charset))
                .findFirst()
                .or(() -> unmarkedUtf16(bytes));
        String text = evident.isPresent() ? decodeStrictly(bytes, evident.get()) : decodeByLine(bytes);
        if (text.chars().anyMatch(c -> c < '\t')) {
            throw new IOException("It is binary, or text in a mix of encodings.");
        }
        return text;
    }

    private static String decodeStrictly(byte[] bytes, Charset charset) throws IOException {
        try {
            return charset.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
        } catch (CharacterCodingException e) {
            throw new IOException("It is binary, or damaged " + charset + " text.", e);
        }
    }

    /** Chooses UTF-8 or Latin-1 for each line, so that one line from another editor does not garble the rest. */
    private static String decodeByLine(byte[] bytes) {
        return new String(bytes, ISO_8859_1)
                .lines()
                .map(line -> decodeLine(line.getBytes(ISO_8859_1)))
                .collect(joining("\n"));
    }

    private static String decodeLine(byte[] line) {
        String text = new String(line, UTF_8);
        return Arrays.equals(text.getBytes(UTF_8), line) ? text : new String(line, LATIN_1);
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
