package dev.winnow.internal.snapshot;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.winnow.internal.sketch.CountMinSketch;
import dev.winnow.internal.sketch.SketchState;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.zip.CRC32C;
import java.util.zip.CheckedInputStream;
import java.util.zip.CheckedOutputStream;

/**
 * The bytes of a sketch snapshot. Numbers are big-endian.
 *
 * <pre>
 * byte      the version, 1
 * 8 bytes   "WINNOWSK"
 * int       the length of the cache's name in UTF-8, and then those bytes
 * int       the number of shards, and for each:
 *   byte      the sketch's depth
 *   long      the number of items that it was sized for
 *   long      the uses since it last aged
 *   double    the adaptive window's share, or 0
 *   int       the number of words, and then each as a long
 * int       the CRC-32C of all the bytes before
 * </pre>
 *
 * <p>The words mean something only under the hashing of {@link CountMinSketch} and the choice of shard, so a change to
 * either needs a new version.
 */
final class SnapshotFormat {
    private static final int VERSION = 1;
    private static final byte[] MAGIC = "WINNOWSK".getBytes(US_ASCII);

    private SnapshotFormat() {}

    /** A file that must be left as it is. */
    static final class ForeignFileException extends IOException {
        private static final long serialVersionUID = 1L;

        ForeignFileException(String message) {
            super(message);
        }
    }

    static void write(OutputStream stream, String cacheName, List<SketchState> sketches) throws IOException {
        CheckedOutputStream checked = new CheckedOutputStream(stream, new CRC32C());
        DataOutputStream out = new DataOutputStream(checked);
        out.writeByte(VERSION);
        out.write(MAGIC);
        out.write(owner(cacheName));
        out.writeInt(sketches.size());
        for (SketchState sketch : sketches) {
            out.writeByte(sketch.counts().depth());
            out.writeLong(sketch.items());
            out.writeLong(sketch.usesSinceAging());
            out.writeDouble(sketch.windowShare());
            out.writeInt(sketch.counts().words().length);
            for (long word : sketch.counts().words()) {
                out.writeLong(word);
            }
        }
        out.writeInt((int) checked.getChecksum().getValue());
        out.flush();
    }

    /**
     * Reads as much of the header as there is.
     *
     * @throws ForeignFileException unless this is, or is what is left of, this cache's snapshot
     */
    static void checkHeader(InputStream in, String cacheName) throws IOException {
        int version = in.read();
        byte[] magic = in.readNBytes(MAGIC.length);
        boolean whole = magic.length == MAGIC.length;
        if (!isStartOf(MAGIC, magic) || (!whole && version != VERSION && version != -1)) {
            throw new ForeignFileException("it is not a Winnow snapshot");
        }
        if (whole && version != VERSION) {
            throw new ForeignFileException("it has version " + version + ", and this release reads version " + VERSION);
        }
        byte[] owner = owner(cacheName);
        if (!isStartOf(owner, in.readNBytes(owner.length))) {
            throw new ForeignFileException("it belongs to another cache");
        }
    }

    /** @param length the size of the file, which bounds what a damaged count can make this allocate */
    static List<SketchState> read(InputStream stream, long length, String cacheName) throws IOException {
        CheckedInputStream checked = new CheckedInputStream(stream, new CRC32C());
        DataInputStream in = new DataInputStream(checked);
        checkHeader(in, cacheName);
        try {
            List<SketchState> sketches = new ArrayList<>();
            for (int shards = in.readInt(); shards > 0; shards--) {
                sketches.add(readSketch(in, length));
            }
            int checksum = (int) checked.getChecksum().getValue();
            if (in.readInt() != checksum || in.read() != -1) {
                throw new IOException("its checksum is wrong");
            }
            return sketches;
        } catch (EOFException e) {
            throw new IOException("it is cut short", e);
        } catch (IllegalArgumentException e) {
            throw new IOException("it is damaged: " + e.getMessage(), e);
        }
    }

    private static byte[] owner(String cacheName) {
        byte[] name = cacheName.getBytes(UTF_8);
        return ByteBuffer.allocate(Integer.BYTES + name.length)
                .putInt(name.length)
                .put(name)
                .array();
    }

    private static boolean isStartOf(byte[] whole, byte[] part) {
        return Arrays.equals(part, Arrays.copyOf(whole, part.length));
    }

    private static SketchState readSketch(DataInputStream in, long length) throws IOException {
        int depth = in.readByte();
        long items = in.readLong();
        long usesSinceAging = in.readLong();
        double windowShare = in.readDouble();
        int count = in.readInt();
        if (count < 0 || count > length / Long.BYTES) {
            throw new EOFException();
        }
        long[] words = new long[count];
        for (int i = 0; i < count; i++) {
            words[i] = in.readLong();
        }
        if (items < 0 || items > 16L * count || !Double.isFinite(windowShare)) {
            throw new IllegalArgumentException("its aging state is impossible");
        }
        return new SketchState(new CountMinSketch(words, depth), items, usesSinceAging, windowShare);
    }
}
