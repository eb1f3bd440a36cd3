package dev.winnow.internal.value;

import static org.assertj.core.api.Assertions.assertThat;

import dev.winnow.testing.ApplicationLoader;
import dev.winnow.testing.Box;
import java.io.Serializable;
import java.lang.reflect.Array;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The manager's loader knows every class here by name, but as another class, as it does under a restart loader. */
class CopyClassesTest {
    private final Copier copier = new Copier(true, getClass().getClassLoader());

    public enum Colour {
        RED
    }

    public interface Marker {}

    private record Handler() implements InvocationHandler, Serializable {
        @Override
        public Object invoke(Object proxy, Method method, Object[] arguments) {
            return "a proxy";
        }
    }

    @Test
    void aNestedEnumIsTheSameConstant() throws ClassNotFoundException {
        Object red = reloaded(Colour.class).getEnumConstants()[0];

        assertThat(copyNested(red, Colour.RED)).containsExactly(red, Colour.RED);
    }

    @Test
    void objectsArraysAndClassesKeepTheirLoaders() throws ReflectiveOperationException {
        Class<?> first = reloaded(Box.class);
        Class<?> second = reloaded(Box.class);
        Object array = Array.newInstance(first, 1);

        List<Object> copy = copyNested(
                first.getConstructor().newInstance(), second.getConstructor().newInstance(), array, first, int.class);

        assertThat(copy.get(0)).isExactlyInstanceOf(first);
        assertThat(copy.get(1)).isExactlyInstanceOf(second);
        assertThat(copy.get(2)).isExactlyInstanceOf(array.getClass()).isNotSameAs(array);
        assertThat(copy.subList(3, 5)).containsExactly(first, int.class);
    }

    @Test
    void aProxyKeepsItsInterfaces() throws ClassNotFoundException {
        Class<?> marker = reloaded(Marker.class);
        Object proxy = Proxy.newProxyInstance(marker.getClassLoader(), new Class<?>[] {marker}, new Handler());

        assertThat(copyNested(proxy).get(0))
                .isExactlyInstanceOf(proxy.getClass())
                .isNotSameAs(proxy);
    }

    private List<Object> copyNested(Object... values) {
        return copier.copy(new ArrayList<>(List.of(values)));
    }

    private static Class<?> reloaded(Class<?> type) throws ClassNotFoundException {
        return new ApplicationLoader(type).loadClass(type.getName());
    }
}
