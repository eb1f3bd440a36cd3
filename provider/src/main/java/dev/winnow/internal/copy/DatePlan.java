package dev.winnow.internal.copy;

import java.io.IOException;
import java.util.Date;

/** Copies a {@link Date}, but none of its subclasses. */
@SuppressWarnings("JavaUtilDate")
final class DatePlan extends Plan {
    @Override
    boolean write(Object object, TapeWriter out) {
        out.writeConstant(((Date) object).getTime());
        return false;
    }

    @Override
    Object read(TapeReader in) throws IOException {
        return new Date((Long) in.readNonNull());
    }
}
