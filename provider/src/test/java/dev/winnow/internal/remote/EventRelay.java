package dev.winnow.internal.remote;

import java.util.List;
import javax.cache.event.CacheEntryCreatedListener;
import javax.cache.event.CacheEntryEvent;
import javax.cache.event.CacheEntryExpiredListener;
import javax.cache.event.CacheEntryListener;
import javax.cache.event.CacheEntryRemovedListener;
import javax.cache.event.CacheEntryUpdatedListener;

/** Carries the events of a {@link FakeRemote} to one client's listener. */
record EventRelay(FakeRemote remote, CacheEntryListener<?, ?> client)
        implements CacheEntryCreatedListener<Object, Object>,
                CacheEntryUpdatedListener<Object, Object>,
                CacheEntryRemovedListener<Object, Object>,
                CacheEntryExpiredListener<Object, Object> {
    @Override
    public void onCreated(Iterable<CacheEntryEvent<?, ?>> events) {
        events.forEach(this::send);
    }

    @Override
    public void onUpdated(Iterable<CacheEntryEvent<?, ?>> events) {
        events.forEach(this::send);
    }

    @Override
    public void onRemoved(Iterable<CacheEntryEvent<?, ?>> events) {
        events.forEach(this::send);
    }

    @Override
    public void onExpired(Iterable<CacheEntryEvent<?, ?>> events) {
        events.forEach(this::send);
    }

    private void send(CacheEntryEvent<?, ?> event) {
        Received received = new Received(event, remote.eventKey.apply(event.getKey()), Bytes.unwrap(event.getValue()));
        remote.delivery.accept(() -> deliver(received));
    }

    @SuppressWarnings("unchecked")
    private void deliver(Received event) {
        List<CacheEntryEvent<?, ?>> events = List.of(event);
        switch (event.getEventType()) {
            case CREATED -> ((CacheEntryCreatedListener<Object, Object>) client).onCreated(events);
            case UPDATED -> ((CacheEntryUpdatedListener<Object, Object>) client).onUpdated(events);
            case REMOVED -> ((CacheEntryRemovedListener<Object, Object>) client).onRemoved(events);
            case EXPIRED -> ((CacheEntryExpiredListener<Object, Object>) client).onExpired(events);
        }
    }

    @SuppressWarnings("serial")
    private static final class Received extends CacheEntryEvent<Object, Object> {
        private final Object key;
        private final Object value;

        Received(CacheEntryEvent<?, ?> sent, Object key, Object value) {
            super(sent.getSource(), sent.getEventType());
            this.key = key;
            this.value = value;
        }

        @Override
        public Object getKey() {
            return key;
        }

        @Override
        public Object getValue() {
            return value;
        }

        @Override
        public Object getOldValue() {
            return null;
        }

        @Override
        public boolean isOldValueAvailable() {
            return false;
        }

        @Override
        public <T> T unwrap(Class<T> type) {
            return type.cast(this);
        }
    }
}
