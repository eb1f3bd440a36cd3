package dev.winnow.internal.config;

import dev.winnow.internal.support.Text;
import java.lang.reflect.Modifier;
import java.util.function.ToIntBiFunction;
import java.util.function.ToLongBiFunction;
import java.util.function.UnaryOperator;
import javax.cache.CacheException;
import javax.cache.configuration.Factory;

/**
 * Makes instances of a weigher class that a setting names. It is serialized with the configuration of an open cache, so its
 * name and its component must not change.
 */
record WeigherFactory(Class<?> type) implements Factory<ToLongBiFunction<?, ?>> {
    @SuppressWarnings("unchecked") // a class literal cannot carry type arguments
    static final ValueType<Factory<? extends ToLongBiFunction<?, ?>>> VALUE_TYPE = new ValueType<>(
            (Class<Factory<? extends ToLongBiFunction<?, ?>>>) (Class<?>) Factory.class,
            "the name of a public class that has a public no-argument constructor and implements ToLongBiFunction or"
                    + " ToIntBiFunction",
            WeigherFactory::named,
            UnaryOperator.identity());

    /** Checks the class without running any of its code. */
    private static WeigherFactory named(String className, ClassLoader loader) {
        try {
            Class<?> type = Class.forName(className, false, loader);
            if (!ToLongBiFunction.class.isAssignableFrom(type) && !ToIntBiFunction.class.isAssignableFrom(type)) {
                throw new IllegalArgumentException("The class is not a weigher.");
            }
            if (Modifier.isAbstract(type.getModifiers())) {
                throw new IllegalArgumentException("The class is abstract.");
            }
            if (!type.getConstructor().canAccess(null)) {
                throw new IllegalArgumentException("The class is not public, or its module does not export it.");
            }
            return new WeigherFactory(type);
        } catch (ClassNotFoundException e) {
            throw new IllegalArgumentException("There is no such class; a nested one is written Outer$Inner.", e);
        } catch (NoSuchMethodException e) {
            throw new IllegalArgumentException("The class has no public no-argument constructor.", e);
        } catch (LinkageError e) {
            throw new IllegalArgumentException("The class cannot be loaded: " + Text.quote(e.toString()) + ".", e);
        }
    }

    @Override
    public ToLongBiFunction<?, ?> create() {
        try {
            Object weigher = type.getConstructor().newInstance();
            return weigher instanceof ToLongBiFunction<?, ?> wide ? wide : widen((ToIntBiFunction<?, ?>) weigher);
        } catch (ReflectiveOperationException | LinkageError e) {
            throw new CacheException("Cannot create the weigher " + Text.quote(type.getName()), e);
        }
    }

    private static <K, V> ToLongBiFunction<K, V> widen(ToIntBiFunction<K, V> weigher) {
        return weigher::applyAsInt;
    }
}
