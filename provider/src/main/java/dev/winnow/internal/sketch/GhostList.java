package dev.winnow.internal.sketch;

/**
 * Roughly the last so many hashes that were added, which is what ARC calls a ghost list. It is a direct-mapped table of
 * fingerprints: a hash is forgotten when a later one lands in its slot, so every operation touches one word.
 */
public final class GhostList {
    private final int[] slots;

    public GhostList(int size) {
        slots = new int[size];
    }

    /** Remembers a hash, and returns whether it is new. */
    public boolean add(int hash) {
        long mixed = Hashing.mix(hash);
        boolean isNew = slots[slot(mixed)] != fingerprint(mixed);
        slots[slot(mixed)] = fingerprint(mixed);
        return isNew;
    }

    /** Forgets a hash, and returns whether it was there. */
    public boolean remove(int hash) {
        long mixed = Hashing.mix(hash);
        boolean found = slots[slot(mixed)] == fingerprint(mixed);
        if (found) {
            slots[slot(mixed)] = 0;
        }
        return found;
    }

    private int slot(long mixed) {
        return Hashing.reduce((int) (mixed >>> 32), slots.length);
    }

    /** Never 0, which marks an empty slot. */
    private static int fingerprint(long mixed) {
        return (int) mixed | 1;
    }
}
