package dev.winnow;

/** An open {@linkplain WinnowCache#scan scan}. Use it in a {@code try}-with-resources statement. */
public interface Scan extends AutoCloseable {
    /** Ends the scan. The entries of its region stay. Closing again does nothing. */
    @Override
    void close();
}
