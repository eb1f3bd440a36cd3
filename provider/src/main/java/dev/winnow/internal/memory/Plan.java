package dev.winnow.internal.memory;

import java.lang.ref.Reference;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Modifier;
import java.nio.charset.Charset;
import java.time.ZoneId;
import java.time.chrono.Chronology;
import java.util.AbstractMap;
import java.util.ArrayList;
import java.util.Currency;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/** How to size the instances of one class. */
final class Plan {
    /** These belong to the JVM, not to a value. */
    private static final List<Class<?>> GLOBAL = List.of(
            Class.class,
            ClassLoader.class,
            Module.class,
            Thread.class,
            ThreadGroup.class,
            Enum.class,
            Member.class,
            ZoneId.class,
            Chronology.class,
            Locale.class,
            Currency.class,
            Charset.class);

    /** These belong to the application, and lead to most of its heap. */
    private static final Set<String> SERVICES = Set.of(
            "org.springframework.beans.factory.BeanFactory",
            "org.hibernate.SharedSessionContract",
            "jakarta.persistence.EntityManagerFactory",
            "javax.sql.DataSource",
            "javax.cache.Cache",
            "javax.cache.CacheManager");

    private static final Field[] NO_FIELDS = {};

    final long shallow;
    /** The whole size of an instance, if it leads to no other object. */
    final @Nullable ToLongFunction<Object> leaf;
    /** The reference fields that reflection can read. */
    final Field[] fields;
    /** Reads the part of an instance that a closed class of the JDK declares. */
    final @Nullable Contents contents;
    /** Why the estimate is incomplete, if it is. */
    final @Nullable String warning;

    private Plan(
            long shallow,
            @Nullable ToLongFunction<Object> leaf,
            Field[] fields,
            @Nullable Contents contents,
            @Nullable String warning) {
        this.shallow = shallow;
        this.leaf = leaf;
        this.fields = fields;
        this.contents = contents;
        this.warning = warning;
    }

    static Plan of(Class<?> type) {
        try {
            if (GLOBAL.stream().anyMatch(global -> global.isAssignableFrom(type))) {
                return new Plan(0, v -> 0, NO_FIELDS, null, null);
            } else if (isService(type)) {
                return new Plan(
                        0,
                        null,
                        NO_FIELDS,
                        null,
                        "A cached entry refers to a " + type.getName()
                                + ", which the application shares, so its memory is not counted");
            }
            long shallow = type.isArray() ? 0 : Layout.instance(type);
            ToLongFunction<Object> leaf = Leaves.sizerOf(type, shallow);
            return leaf == null ? reflect(type, shallow) : new Plan(shallow, leaf, NO_FIELDS, null, null);
        } catch (RuntimeException | LinkageError e) {
            return new Plan(Layout.instance(1, 0), null, NO_FIELDS, null, closed(type));
        }
    }

    static @Nullable Object read(Field field, Object object) {
        try {
            return field.get(object);
        } catch (IllegalAccessException e) {
            throw new IllegalStateException(field + " was made accessible", e);
        }
    }

    private static Plan reflect(Class<?> type, long shallow) {
        List<Field> fields = new ArrayList<>();
        Contents contents = null;
        boolean open = true;
        Class<?> subclass = null;
        for (Class<?> c = type; c != null; subclass = c, c = c.getSuperclass()) {
            contents = subclass == null ? Holders.contentsOf(c) : Holders.inheritedContentsOf(c, subclass);
            // The fields of these two hold only views, and what the collector may clear.
            if (contents != null || c == AbstractMap.class || c == Reference.class) {
                break;
            }
            for (Field field : c.getDeclaredFields()) {
                if (Modifier.isStatic(field.getModifiers()) || field.getType().isPrimitive() || isMappingName(field)) {
                    continue;
                }
                if (field.trySetAccessible()) {
                    fields.add(field);
                } else {
                    open = false;
                }
            }
        }
        if (open && contents == null && fields.isEmpty()) {
            return new Plan(shallow, v -> shallow, NO_FIELDS, null, null);
        }
        return new Plan(
                shallow,
                null,
                fields.toArray(NO_FIELDS),
                contents,
                open && !Containers.isView(type) ? null : closed(type));
    }

    /** Hibernate's keys and entries each refer to the name of their entity or collection, which its mapping owns. */
    private static boolean isMappingName(Field field) {
        return field.getDeclaringClass().getName().startsWith("org.hibernate.cache.")
                && Set.of("entityOrRoleName", "entityName", "subclass").contains(field.getName());
    }

    private static boolean isService(@Nullable Class<?> type) {
        if (type == null) {
            return false;
        }
        for (Class<?> implemented : type.getInterfaces()) {
            if (SERVICES.contains(implemented.getName()) || isService(implemented)) {
                return true;
            }
        }
        return isService(type.getSuperclass());
    }

    private static String closed(Class<?> type) {
        return "The fields of " + type.getName()
                + " cannot all be read, so an entry that holds one may take more memory than is counted";
    }
}
