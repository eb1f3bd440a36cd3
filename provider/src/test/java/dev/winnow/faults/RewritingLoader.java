package dev.winnow.faults;

import dev.winnow.WinnowCache;
import java.io.IOException;
import java.io.InputStream;
import java.net.URL;

/** Loads a second copy of Winnow and its tests, in which the provider's internal classes have their points marked. */
final class RewritingLoader extends ClassLoader {
    private final String mainCode = WinnowCache.class
            .getProtectionDomain()
            .getCodeSource()
            .getLocation()
            .getPath();

    RewritingLoader() {
        super(RewritingLoader.class.getClassLoader());
    }

    @Override
    protected synchronized Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
        if (!name.startsWith("dev.winnow.")) {
            return super.loadClass(name, resolve);
        }
        Class<?> loaded = findLoadedClass(name);
        return loaded != null ? loaded : findClass(name);
    }

    @Override
    protected Class<?> findClass(String name) throws ClassNotFoundException {
        URL file = getResource(name.replace('.', '/') + ".class");
        if (file == null) {
            throw new ClassNotFoundException(name);
        }
        try (InputStream in = file.openStream()) {
            byte[] code = in.readAllBytes();
            if (name.startsWith("dev.winnow.internal.") && file.getPath().contains(mainCode)) {
                code = PointMarker.rewrite(code);
            }
            return defineClass(name, code, 0, code.length);
        } catch (IOException e) {
            throw new ClassNotFoundException(name, e);
        }
    }
}
