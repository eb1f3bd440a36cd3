package dev.winnow.spring;

import java.util.HashMap;
import java.util.Map;
import org.springframework.transaction.support.TransactionSynchronization;
import org.springframework.transaction.support.TransactionSynchronizationManager;

/**
 * A load's result that waits for a commit. Of a transaction's results for one entry only the last is written: an earlier one
 * would be a write during the later loads, and so beat them.
 */
final class DeferredWrite implements TransactionSynchronization {
    private final Object entry;
    private final Runnable write;
    private final Runnable release;
    private boolean compared;
    private boolean superseded;

    DeferredWrite(Object entry, Runnable write, Runnable release) {
        this.entry = entry;
        this.write = write;
        this.release = release;
    }

    @Override
    public void afterCommit() {
        if (!compared && TransactionSynchronizationManager.isSynchronizationActive()) {
            compareAll();
        }
        if (!superseded) {
            write.run();
        }
    }

    @Override
    public void afterCompletion(int status) {
        release.run();
    }

    /** Once for the whole transaction, as Spring copies and sorts its list for each who asks. */
    private static void compareAll() {
        Map<Object, DeferredWrite> latest = new HashMap<>();
        for (TransactionSynchronization each : TransactionSynchronizationManager.getSynchronizations()) {
            if (each instanceof DeferredWrite later) {
                later.compared = true;
                DeferredWrite earlier = latest.put(later.entry, later);
                if (earlier != null) {
                    earlier.superseded = true;
                }
            }
        }
    }
}
