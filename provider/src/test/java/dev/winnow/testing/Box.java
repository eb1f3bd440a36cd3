package dev.winnow.testing;

import java.io.Serializable;

/** A mutable value, so that it matters whether a cache copies it. */
public final class Box implements Serializable {
    private static final long serialVersionUID = 1L;

    public int number;

    /** Anything that is not serializable makes the box impossible to copy. */
    @SuppressWarnings("serial")
    Object attachment;

    public static Box box(int number) {
        Box box = new Box();
        box.number = number;
        return box;
    }

    public static Box uncopyable() {
        Box box = new Box();
        box.attachment = new Object();
        return box;
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof Box box && box.number == number;
    }

    @Override
    public int hashCode() {
        return number;
    }

    @Override
    public String toString() {
        return Integer.toString(number);
    }
}
