package dev.winnow.internal.memory;

/** Reads an object that is closed to reflection. */
interface Contents {
    /** Reports to the walk what the object refers to, and the bytes of its internal arrays and nodes. */
    void read(Object object, Walk walk);
}
