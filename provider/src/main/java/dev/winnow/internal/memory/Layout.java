package dev.winnow.internal.memory;

import java.lang.management.ManagementFactory;
import java.lang.management.PlatformManagedObject;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;

/** The object layout of this JVM: the sizes of headers and references, and the alignment. */
final class Layout {
    private static final boolean WIDE = !"32".equals(System.getProperty("sun.arch.data.model"));
    static final int REFERENCE = !WIDE || flag("UseCompressedOops", likelyCompressed()) ? 4 : 8;
    static final boolean COMPACT_STRINGS = flag("CompactStrings", true);
    private static final int HEADER =
            !WIDE || flag("UseCompactObjectHeaders", false) ? 8 : flag("UseCompressedClassPointers", true) ? 12 : 16;
    private static final int ALIGNMENT = Integer.parseInt(option("ObjectAlignmentInBytes", "8"));
    /** Before JDK 23, the elements of an array start at a word boundary. */
    private static final int ARRAY_HEADER =
            WIDE && Runtime.version().feature() < 23 ? (HEADER + 4 + 7) & -8 : HEADER + 4;

    private Layout() {}

    /** HotSpot fills the gaps between fields, so their sum is enough. Throws if the type of a field cannot be loaded. */
    static long instance(Class<?> type) {
        if (type.isArray()) {
            return array(0, 1);
        }
        long bytes = HEADER;
        for (Class<?> c = type; c != null; c = c.getSuperclass()) {
            for (Field field : c.getDeclaredFields()) {
                if (!Modifier.isStatic(field.getModifiers())) {
                    bytes += width(field.getType());
                }
            }
        }
        return align(bytes);
    }

    static long instance(int references, int primitiveBytes) {
        return align(HEADER + (long) references * REFERENCE + primitiveBytes);
    }

    static long array(long length, int width) {
        return align(ARRAY_HEADER + length * width);
    }

    static long references(long length) {
        return array(length, REFERENCE);
    }

    static int width(Class<?> type) {
        if (!type.isPrimitive()) {
            return REFERENCE;
        } else if (type == long.class || type == double.class) {
            return 8;
        } else if (type == int.class || type == float.class) {
            return 4;
        }
        return type == short.class || type == char.class ? 2 : 1;
    }

    private static long align(long bytes) {
        return (bytes + ALIGNMENT - 1) & -ALIGNMENT;
    }

    private static boolean likelyCompressed() {
        return System.getProperty("java.vm.name", "").matches(".*(HotSpot|OpenJDK).*")
                ? System.getProperty("java.vm.compressedOopsMode") != null
                : Runtime.getRuntime().maxMemory() < 32L << 30;
    }

    private static boolean flag(String name, boolean fallback) {
        return Boolean.parseBoolean(option(name, String.valueOf(fallback)));
    }

    /** By reflection, since a runtime image may lack jdk.management, and a JVM may lack the option. */
    private static String option(String name, String fallback) {
        try {
            Class<? extends PlatformManagedObject> bean =
                    Class.forName("com.sun.management.HotSpotDiagnosticMXBean").asSubclass(PlatformManagedObject.class);
            Object option =
                    bean.getMethod("getVMOption", String.class).invoke(ManagementFactory.getPlatformMXBean(bean), name);
            return String.valueOf(option.getClass().getMethod("getValue").invoke(option));
        } catch (ReflectiveOperationException | RuntimeException | LinkageError e) {
            return fallback;
        }
    }
}
