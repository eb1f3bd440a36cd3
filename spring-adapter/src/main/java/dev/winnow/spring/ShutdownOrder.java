package dev.winnow.spring;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.context.ApplicationListener;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.event.ContextClosedEvent;

/**
 * Has a context destroy its cache managers last. Spring does not know that a bean with cached methods depends on one,
 * and a {@code @PreDestroy} method may call them.
 */
final class ShutdownOrder implements ApplicationListener<ContextClosedEvent> {
    private final ConfigurableApplicationContext context;

    ShutdownOrder(ConfigurableApplicationContext context) {
        this.context = context;
    }

    @Override
    public void onApplicationEvent(ContextClosedEvent event) {
        if (!context.equals(event.getApplicationContext())) {
            return;
        }
        ConfigurableListableBeanFactory beans = context.getBeanFactory();
        List<String> managers = List.of(beans.getBeanNamesForType(WinnowSpringCacheManager.class, false, false));
        List<String> others = new ArrayList<>(List.of(beans.getSingletonNames()));
        others.removeAll(managers);
        Collections.reverse(others); // the order in which Spring would destroy them anyway
        managers.forEach(manager -> others.forEach(other -> beans.registerDependentBean(manager, other)));
    }
}
