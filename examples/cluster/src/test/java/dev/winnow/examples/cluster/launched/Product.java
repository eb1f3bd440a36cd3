package dev.winnow.examples.cluster.launched;

import java.io.Serializable;

/** A cached value. The next deployment has a version with one more component. */
public record Product(String name) implements Serializable {}
