package dev.winnow.internal.management;

import javax.cache.management.CacheMXBean;

/** JCache's standard configuration bean. */
record ConfigurationBean(ManagedCache managed) implements CacheMXBean {
    @Override
    public String getKeyType() {
        return managed.currentConfiguration().getKeyType().getName();
    }

    @Override
    public String getValueType() {
        return managed.currentConfiguration().getValueType().getName();
    }

    @Override
    public boolean isReadThrough() {
        return managed.currentConfiguration().isReadThrough();
    }

    @Override
    public boolean isWriteThrough() {
        return managed.currentConfiguration().isWriteThrough();
    }

    @Override
    public boolean isStoreByValue() {
        return managed.currentConfiguration().isStoreByValue();
    }

    @Override
    public boolean isStatisticsEnabled() {
        return managed.currentConfiguration().isStatisticsEnabled();
    }

    @Override
    public boolean isManagementEnabled() {
        return managed.currentConfiguration().isManagementEnabled();
    }
}
