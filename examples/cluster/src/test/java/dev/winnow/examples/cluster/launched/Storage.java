package dev.winnow.examples.cluster.launched;

/** What a test can ask of a server, behind Winnow's back. The names are those of remote caches. */
public interface Storage {
    /** How many entries take up room, expired or not. */
    int size(String cache);

    /** Loses all entries without an event, as a server that is short of memory does. */
    void drop(String cache);
}
