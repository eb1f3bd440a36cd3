package dev.winnow.internal.management;

import javax.cache.management.CacheMXBean;

/** JCache's standard configuration bean. */
record ConfigurationBean(ManagedCache managed) implements CacheMXBean {
    @Override
    public String getKeyType() {
        return managed.standardSettings().keyType().getName();
    }

    @Override
    public String getValueType() {
        return managed.standardSettings().valueType().getName();
    }

    @Override
    public boolean isReadThrough() {
        return managed.standardSettings().readThrough();
    }

    @Override
    public boolean isWriteThrough() {
        return managed.standardSettings().writeThrough();
    }

    @Override
    public boolean isStoreByValue() {
        return managed.standardSettings().storeByValue();
    }

    @Override
    public boolean isStatisticsEnabled() {
        return managed.standardSettings().statistics();
    }

    @Override
    public boolean isManagementEnabled() {
        return managed.standardSettings().management();
    }
}
