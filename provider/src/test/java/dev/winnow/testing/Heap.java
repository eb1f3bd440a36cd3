package dev.winnow.testing;

import java.lang.ref.Reference;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.openjdk.jol.vm.VM;

/** What objects retain, by JOL's sizes. */
public final class Heap {
    static {
        System.setProperty("jol.magicFieldOffset", "true"); // for records and lambdas
        System.setProperty("jol.skipDynamicAttach", "true");
        System.setProperty("jol.skipHotspotSAAttach", "true");
    }

    private Heap() {}

    public static long bytes(Object... roots) {
        return bytesByPackage(roots).values().stream()
                .mapToLong(Long::longValue)
                .sum();
    }

    /** Charges each object to the package of Winnow that is nearest on a path to it. */
    public static Map<String, Long> bytesByPackage(Object... roots) {
        record Found(Object object, String owner) {}
        Map<String, Long> bytes = new TreeMap<>();
        Set<Object> seen = Collections.newSetFromMap(new IdentityHashMap<>());
        Deque<Found> queue = new ArrayDeque<>();
        Arrays.stream(roots).forEach(root -> queue.add(new Found(root, "other")));
        while (!queue.isEmpty()) {
            Found found = queue.remove();
            Object object = found.object();
            if (isRetained(object) && seen.add(object)) {
                String home = object.getClass().getPackageName();
                String owner =
                        home.startsWith("dev.winnow") ? home.substring(home.lastIndexOf('.') + 1) : found.owner();
                bytes.merge(owner, VM.current().sizeOf(object), Long::sum);
                referencesOf(object).forEach(next -> queue.add(new Found(next, owner)));
            }
        }
        return bytes;
    }

    /** JOL's own walk would go on through these, into the whole of the running JVM. */
    private static boolean isRetained(Object object) {
        return object != null
                && !(object instanceof Class
                        || object instanceof ClassLoader
                        || object instanceof Thread
                        || object instanceof ThreadGroup
                        || object instanceof Module);
    }

    private static List<Object> referencesOf(Object object) {
        if (object instanceof Object[] array) {
            return Arrays.asList(array);
        }
        List<Object> references = new ArrayList<>();
        for (Class<?> type = object.getClass(); type != null && type != Reference.class; type = type.getSuperclass()) {
            for (Field field : type.getDeclaredFields()) {
                if (!field.getType().isPrimitive() && !Modifier.isStatic(field.getModifiers())) {
                    references.add(VM.current().getObject(object, VM.current().fieldOffset(field)));
                }
            }
        }
        return references;
    }
}
