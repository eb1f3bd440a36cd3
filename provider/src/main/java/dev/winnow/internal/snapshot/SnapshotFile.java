package dev.winnow.internal.snapshot;

import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.WRITE;
import static java.util.Objects.requireNonNull;

import dev.winnow.internal.sketch.SketchState;
import dev.winnow.internal.snapshot.SnapshotFormat.ForeignFileException;
import dev.winnow.internal.store.Shards;
import dev.winnow.internal.support.CacheLog;
import dev.winnow.internal.support.Text;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.locks.ReentrantLock;
import java.util.regex.Pattern;

/**
 * Keeps a cache's sketch in a file between runs. Whatever goes wrong costs a warning and at worst a cold start.
 *
 * <p>A save writes a new file beside the old one, forces it to the disk, and renames it, so the path always holds a whole
 * snapshot. A file that is not this cache's snapshot is never replaced.
 */
public final class SnapshotFile {
    public static final Duration SAVE_INTERVAL = Duration.ofMinutes(1);

    private final ReentrantLock saving = new ReentrantLock();
    private final Path path;
    private final String cacheName;
    private final Shards<?> shards;
    private final CacheLog log;

    /** From the load until the last save. A cache that failed to open has nothing to save. */
    private volatile boolean open;

    /** So that a lasting fault is logged once, not every minute. */
    private String lastProblem = "";

    public SnapshotFile(Path path, String cacheName, Shards<?> shards, CacheLog log) {
        this.path = path.toAbsolutePath();
        this.cacheName = cacheName;
        this.shards = shards;
        this.log = log;
    }

    public void load() {
        open = true;
        if (!Files.exists(path)) {
            return;
        }
        try (InputStream in = open(path)) {
            List<SketchState> sketches = SnapshotFormat.read(in, Files.size(path), cacheName);
            if (!sketches.isEmpty() && !shards.restoreSketches(sketches)) {
                throw new IOException("it was saved with other shards or by another kind of policy");
            }
        } catch (IOException | RuntimeException e) {
            log.warn("starts cold, without the snapshot " + describe(e));
        }
    }

    public void save() {
        save(false);
    }

    /** Saves for the last time. */
    public void close() {
        save(true);
    }

    private void save(boolean last) {
        boolean interrupted = Thread.interrupted(); // the flag would close the file's channel
        saving.lock();
        try {
            if (open) {
                open = !last;
                replaceWith(shards.saveSketches());
                lastProblem = "";
            }
        } catch (IOException | RuntimeException e) {
            String problem = e.getClass().getName();
            if (!problem.equals(lastProblem)) {
                log.warn("cannot save the snapshot " + describe(e));
            }
            lastProblem = problem;
        } finally {
            saving.unlock();
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
        }
    }

    private void replaceWith(List<SketchState> sketches) throws IOException {
        Path target = path;
        boolean replacing = Files.exists(path);
        if (replacing) {
            target = path.toRealPath(); // through a link, not over it
            try (InputStream in = open(target)) {
                SnapshotFormat.checkHeader(in, cacheName);
            }
            if (sketches.isEmpty()) {
                return; // the policy in force has nothing better to offer
            }
        }
        Path folder = requireNonNull(target.getParent());
        if (!Files.isDirectory(folder)) {
            Files.createDirectories(folder);
        }
        String prefix = target.getFileName() + ".winnow-";
        deleteLeftovers(folder, prefix);
        Path draft = folder.resolve(prefix + UUID.randomUUID());
        try {
            try (FileChannel channel = FileChannel.open(draft, CREATE_NEW, WRITE)) {
                SnapshotFormat.write(new BufferedOutputStream(Channels.newOutputStream(channel)), cacheName, sketches);
                channel.force(true);
            }
            if (replacing) {
                Files.move(draft, target, ATOMIC_MOVE);
            } else {
                Files.move(draft, target); // a rename too, but it spares whatever has taken the path meanwhile
            }
        } finally {
            Files.deleteIfExists(draft);
        }
    }

    /** Deletes the drafts of saves that were killed. */
    private static void deleteLeftovers(Path folder, String prefix) throws IOException {
        Pattern draft = Pattern.compile(Pattern.quote(prefix) + "[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}");
        try (DirectoryStream<Path> drafts = Files.newDirectoryStream(
                folder,
                file -> draft.matcher(String.valueOf(file.getFileName())).matches())) {
            for (Path leftover : drafts) {
                Files.deleteIfExists(leftover);
            }
        }
    }

    private static InputStream open(Path file) throws IOException {
        if (!Files.isRegularFile(file)) {
            throw new ForeignFileException("it is not a regular file");
        }
        return new BufferedInputStream(Files.newInputStream(file));
    }

    private String describe(Exception problem) {
        boolean explained = problem instanceof ForeignFileException || problem.getClass() == IOException.class;
        return Text.quote(path.toString()) + ": " + (explained ? problem.getMessage() : Text.quote(problem.toString()));
    }
}
