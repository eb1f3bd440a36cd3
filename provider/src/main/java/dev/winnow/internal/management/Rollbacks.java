package dev.winnow.internal.management;

import java.util.concurrent.atomic.AtomicLong;
import javax.management.MBeanNotificationInfo;
import javax.management.Notification;
import javax.management.NotificationBroadcasterSupport;
import javax.management.ObjectName;
import org.jspecify.annotations.Nullable;

/** Tells the policy bean's subscribers that a trial was rolled back. Thread-safe. */
final class Rollbacks extends NotificationBroadcasterSupport {
    private static final String TYPE = "dev.winnow.trial.rollback";
    private static final MBeanNotificationInfo DESCRIPTION = new MBeanNotificationInfo(
            new String[] {TYPE}, Notification.class.getName(), "A trial policy was rolled back");

    private final AtomicLong sequence = new AtomicLong();

    /** The policy bean's name, while it is registered. */
    volatile @Nullable ObjectName source;

    Rollbacks() {
        super(DESCRIPTION);
    }

    void announce(String message) {
        ObjectName name = source;
        if (name != null) {
            sendNotification(new Notification(TYPE, name, sequence.incrementAndGet(), message));
        }
    }
}
