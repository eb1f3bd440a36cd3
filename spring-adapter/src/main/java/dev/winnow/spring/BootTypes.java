package dev.winnow.spring;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.aopalliance.intercept.MethodInterceptor;
import org.springframework.aop.framework.ProxyFactory;
import org.springframework.aop.scope.ScopedProxyUtils;
import org.springframework.beans.factory.BeanFactoryUtils;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.core.Ordered;
import org.springframework.util.ClassUtils;

/** Finds Boot's types by name, as each Boot line keeps them in other packages, and those of optional libraries. */
final class BootTypes {
    private BootTypes() {}

    static Optional<Class<?>> find(ConfigurableListableBeanFactory beans, String... names) {
        ClassLoader loader = beans.getBeanClassLoader();
        return Stream.of(names)
                .filter(name -> ClassUtils.isPresent(name, loader))
                .findFirst()
                .map(name -> ClassUtils.resolveClassName(name, loader));
    }

    /** The names of a type of Boot's cache support, in Boot 3 and in Boot 4. */
    static String[] cache(String simpleName) {
        return new String[] {
            "org.springframework.boot.autoconfigure.cache." + simpleName,
            "org.springframework.boot.cache.autoconfigure." + simpleName
        };
    }

    /** Names the beans of a type, and creates none. */
    static List<String> beanNames(ConfigurableListableBeanFactory beans, String... typeNames) {
        return find(beans, typeNames).map(type -> beanNames(beans, type)).orElse(List.of());
    }

    static List<String> beanNames(ListableBeanFactory beans, Class<?> type) {
        return Stream.of(BeanFactoryUtils.beanNamesForTypeIncludingAncestors(beans, type, true, false))
                .filter(name -> !ScopedProxyUtils.isScopedTarget(name))
                .toList();
    }

    static boolean isBootsOwn(ConfigurableListableBeanFactory beans, String name) {
        return beans.containsBeanDefinition(name)
                && String.valueOf(beans.getBeanDefinition(name).getFactoryBeanName())
                        .startsWith("org.springframework.boot.");
    }

    /** Implements one of Boot's customizer interfaces, to run after the application's own. */
    static Object customizer(Class<?> type, Consumer<Object> action) {
        Ordered last = () -> Ordered.LOWEST_PRECEDENCE;
        var proxy = new ProxyFactory(last);
        proxy.addInterface(type);
        proxy.addAdvice((MethodInterceptor) call -> {
            if (call.getMethod().getDeclaringClass() != type) {
                return call.proceed();
            }
            action.accept(Objects.requireNonNull(call.getArguments()[0]));
            return null;
        });
        return proxy.getProxy(type.getClassLoader());
    }
}
