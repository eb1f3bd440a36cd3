package dev.winnow.internal.copy;

import java.io.Externalizable;
import java.io.IOException;
import java.io.ObjectInput;
import java.io.ObjectInputStream;
import java.io.ObjectOutput;
import java.io.ObjectOutputStream;
import java.io.ObjectStreamField;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;

/** A class for each way in which an application's class can meet serialization. */
@SuppressWarnings({"serial", "UnusedVariable", "UnusedMethod"})
final class Kinds {
    private Kinds() {}

    /** Its constructor runs for each copy, and its state is not copied. */
    static class Base {
        int notCopied = 7;
    }

    static class Bean extends Base implements Serializable {
        final int id;
        transient String scratch = "set by a constructor";
        Object first;
        Object second;

        Bean(int id) {
            this.id = id;
            this.notCopied = id;
        }
    }

    static final class Child extends Bean {
        private final boolean z;
        private final byte b;
        private final char c;
        private final short s;
        private final long l;
        private final float f;
        private final double d;

        Child(int id) {
            super(id);
            z = id % 2 == 0;
            b = (byte) id;
            c = (char) (id * 31);
            s = (short) -id;
            l = (long) id << 33;
            f = id / 3f;
            d = id % 5 == 0 ? -0.0 : id / 7d;
        }
    }

    static final class ValueKey extends Bean {
        ValueKey(int id) {
            super(id);
        }

        @Override
        public boolean equals(Object other) {
            return other instanceof ValueKey key && key.id == id;
        }

        @Override
        public int hashCode() {
            return id * 37;
        }
    }

    static final class Identity extends Bean {
        Identity(int id) {
            super(id);
        }
    }

    /** All its copies are equal. */
    static final class Forgetful implements Serializable {
        final transient int id;

        Forgetful(int id) {
            this.id = id;
        }

        @Override
        public boolean equals(Object other) {
            return other instanceof Forgetful key && key.id == id;
        }

        @Override
        public int hashCode() {
            return id;
        }
    }

    record Pair(Object right, double weight, Object left) implements Serializable {}

    record Tidy(String name, List<Object> parts) implements Serializable {
        Tidy {
            name = name.trim();
            parts = parts == null ? null : new ArrayList<>(parts);
        }
    }

    /** Each copy differs from the last. */
    record Counted(int generation) implements Serializable {
        Counted {
            generation++;
        }
    }

    /** Rejects the copy of a Positive(1). */
    record Positive(int number) implements Serializable {
        Positive {
            if (number-- <= 0) {
                throw new IllegalArgumentException("not positive");
            }
        }
    }

    static class Hooked extends Bean {
        Hooked(int id) {
            super(id);
        }

        private void writeObject(ObjectOutputStream out) throws IOException {
            out.defaultWriteObject();
            out.writeUTF("written " + id);
        }

        private void readObject(ObjectInputStream in) throws IOException, ClassNotFoundException {
            in.defaultReadObject();
            scratch = in.readUTF();
        }
    }

    static final class HookedChild extends Hooked {
        HookedChild(int id) {
            super(id);
        }
    }

    static class Replacing {
        Object writeReplace() {
            return "replaced";
        }
    }

    static final class Replaced extends Replacing implements Serializable {}

    record Resolved(int number) implements Serializable {
        private Object readResolve() {
            return "resolved " + number;
        }
    }

    static final class NoData implements Serializable {
        private void readObjectNoData() {}
    }

    public static final class External implements Externalizable {
        int number;

        @Override
        public void writeExternal(ObjectOutput out) throws IOException {
            out.writeInt(5);
        }

        @Override
        public void readExternal(ObjectInput in) throws IOException {
            number = in.readInt();
        }
    }

    static final class Persistent implements Serializable {
        private static final ObjectStreamField[] serialPersistentFields = {new ObjectStreamField("kept", int.class)};

        int kept = 1;
        int dropped = 2;
    }

    static class Demanding {
        Demanding(int argument) {}
    }

    static final class NoConstructor extends Demanding implements Serializable {
        NoConstructor() {
            super(1);
        }
    }

    static class Throwing {
        Throwing() {
            throw new IllegalStateException("not this constructor");
        }

        Throwing(int argument) {}
    }

    static final class Brittle extends Throwing implements Serializable {
        Brittle() {
            super(1);
        }
    }
}
