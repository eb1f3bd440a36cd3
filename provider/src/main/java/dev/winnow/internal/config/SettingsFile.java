package dev.winnow.internal.config;

import dev.winnow.internal.ehcache.EhcacheFile;
import dev.winnow.internal.support.Text;
import java.io.File;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.JarURLConnection;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.URL;
import java.net.URLConnection;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Pattern;
import javax.cache.CacheException;
import org.jspecify.annotations.Nullable;

/** Finds and reads the settings file of a manager, without ever reaching for a network. */
final class SettingsFile {
    private static final String DEFAULT_RESOURCE = "winnow.properties";
    private static final int MAXIMUM_BYTES = 1 << 20;
    private static final String DIRECTORY = "It is a directory.";
    private static final String NOT_LOCAL = "It is not a local file, and settings are never fetched from a network.";

    /** Two leading slashes name a share on another machine. */
    private static final Pattern NETWORK_PATH = Pattern.compile("[/\\\\]{2}");

    private interface Opener {
        InputStream open() throws IOException, URISyntaxException;
    }

    private SettingsFile() {}

    /** What the files say: Winnow's statements, and Ehcache's configuration if the URI names one. */
    record Contents(List<Statement> statements, @Nullable EhcacheSettings ehcache) {}

    /** Reads the file that the URI names. The default file is read instead if it names none, and also if it names XML. */
    static Contents read(URI uri, ClassLoader loader) {
        Opener named = switch (schemeOf(uri)) {
            case "file" -> () -> openFile(localFile(uri));
            case "jar" -> () -> openJarEntry(uri);
            case "classpath" -> () -> openResource(uri.getSchemeSpecificPart(), loader);
            default -> null;
        };
        if (named == null) {
            EhcacheSettings.warnIfUnnamed(loader);
            return readDefault(loader);
        }
        Contents contents = read(uri.toString(), named, loader);
        return contents.ehcache() == null
                ? contents
                : new Contents(readDefault(loader).statements(), contents.ehcache());
    }

    private static Contents readDefault(ClassLoader loader) {
        URL found = loader.getResource(DEFAULT_RESOURCE);
        return found == null ? new Contents(List.of(), null) : read(found.toString(), () -> open(found), loader);
    }

    private static Contents read(String location, Opener opener, ClassLoader loader) {
        try (InputStream in = opener.open()) {
            byte[] bytes = in.readNBytes(MAXIMUM_BYTES + 1);
            if (bytes.length > MAXIMUM_BYTES) {
                throw new IOException("It is larger than the limit of 1 MB.");
            }
            Encodings.Decoded decoded = Encodings.decode(bytes);
            if (Text.trim(decoded.text()).startsWith("<") && !location.endsWith(DEFAULT_RESOURCE)) {
                // XML that is not Unicode declares its encoding, so there is no need to guess.
                EhcacheFile file = decoded.guessedLines().isEmpty()
                        ? EhcacheFile.read(decoded.text(), loader)
                        : EhcacheFile.read(bytes, loader);
                return new Contents(List.of(), new EhcacheSettings(location, file));
            }
            PropertiesSyntax.Parsed parsed = PropertiesSyntax.parse(location, decoded);
            warnOfStrayKeys(location, parsed);
            return new Contents(parsed.ours(), null);
        } catch (IOException | URISyntaxException | IllegalArgumentException e) {
            String reason = e.getClass() == IOException.class ? e.getMessage() : Text.quote(e.toString());
            throw new CacheException("Cannot read the settings file " + Text.quote(location) + ". " + reason, e);
        }
    }

    private static void warnOfStrayKeys(String location, PropertiesSyntax.Parsed parsed) {
        boolean usualName = location.endsWith(DEFAULT_RESOURCE);
        boolean useless = parsed.ours().isEmpty();
        boolean warned =
                StrayKeys.warn(parsed.others(), usualName || useless ? StrayKeys.Place.OURS : StrayKeys.Place.SHARED);
        boolean placeholder = usualName && parsed.others().isEmpty();
        if (useless && !warned && !placeholder) {
            System.getLogger("dev.winnow")
                    .log(
                            System.Logger.Level.WARNING,
                            "The settings file " + Text.quote(location)
                                    + " has no effect, since no key in it starts with winnow.default. or winnow.caches.<name>.");
        }
    }

    private static InputStream openFile(File file) throws IOException {
        if (file.isDirectory()) {
            throw new IOException(DIRECTORY);
        }
        if (!file.exists()) {
            throw new IOException("The file " + Text.quote(file.getAbsolutePath()) + " does not exist.");
        }
        return new FileInputStream(file);
    }

    private static InputStream openJarEntry(URI uri) throws IOException, URISyntaxException {
        URI archive = new URI(uri.getRawSchemeSpecificPart());
        if (!List.of("file", "nested").contains(schemeOf(archive))) {
            throw new IOException(NOT_LOCAL);
        }
        requireLocal(archive);
        return open(uri.toURL());
    }

    private static InputStream openResource(String name, ClassLoader loader) throws IOException {
        URL found = loader.getResource(name.replaceFirst("^/+", ""));
        if (found == null) {
            throw new IOException("It does not exist on the class path.");
        }
        return open(found);
    }

    private static InputStream open(URL url) throws IOException {
        // The connection to a directory would yield its listing.
        if (url.getProtocol().equals("file") && new File(decodedPath(url)).isDirectory()) {
            throw new IOException(DIRECTORY);
        }
        URLConnection connection = url.openConnection();
        connection.setUseCaches(false); // or the archive stays open, and is stale once it is replaced
        InputStream in = connection.getInputStream();
        if (connection instanceof JarURLConnection jar && jar.getJarEntry().isDirectory()) {
            in.close();
            throw new IOException(DIRECTORY);
        }
        return in;
    }

    private static String decodedPath(URL url) {
        try {
            return pathOf(url.toURI());
        } catch (URISyntaxException neverEncoded) {
            return url.getPath();
        }
    }

    private static File localFile(URI uri) throws IOException {
        requireLocal(uri);
        return new File(pathOf(uri));
    }

    private static void requireLocal(URI uri) throws IOException {
        String host = Objects.requireNonNullElse(uri.getRawAuthority(), "localhost");
        if (!host.equalsIgnoreCase("localhost")
                || NETWORK_PATH.matcher(pathOf(uri)).lookingAt()) {
            throw new IOException(NOT_LOCAL + " Write file:/absolute/path or file:relative/path.");
        }
    }

    private static String pathOf(URI uri) {
        return uri.isOpaque() ? uri.getSchemeSpecificPart() : uri.getPath();
    }

    private static String schemeOf(URI uri) {
        return Objects.requireNonNullElse(uri.getScheme(), "").toLowerCase(Locale.ROOT);
    }
}
