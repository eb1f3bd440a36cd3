package dev.winnow.faults;

import java.util.regex.Pattern;

/** Tells by name which methods of the JDK may allocate. */
final class Allocations {
    private static final Pattern ALLOCATING = Pattern.compile(String.join(
            "|",
            ".*\\.(clone|toString|toArray|iterator|listIterator|descendingIterator|spliterator|stream|formatted)",
            "java/lang/(Integer|Long|Short|Character|Float|Double)\\.valueOf",
            "java/lang/String\\.(valueOf|format|join|concat|substring|replace|split|repeat|getBytes|to.*Case)",
            "java/lang/(StringBuilder|System\\$Logger|StackWalker|reflect/Array)\\..*",
            "java/lang/ThreadLocal\\.(get|set|withInitial)", // a thread's first get adds an entry
            "java/lang/Thread\\.start",
            "java/lang/Iterable\\.forEach",
            "java/lang/.*(Throwable|Exception|Error)\\.(addSuppressed|getSuppressed|getStackTrace)",
            "java/io/.*",
            "java/time/Duration\\.(of|plus|minus|multiplied|divided|between).*",
            "java/util/stream/.*",
            "java/util/Arrays\\.(copyOf.*|asList)",
            "java/util/Collections\\.(unmodifiable|singleton|synchronized|newSetFromMap|nCopies).*",
            "java/util/Comparator\\.(comparing|thenComparing|reversed).*",
            "java/util/Optional\\w*\\.(of|ofNullable|map)",
            "java/util/.*(Collection|List|Set|Map|Queue|Deque)\\.(add|put|offer|push|compute|merge|of|copyOf|entry"
                    + "|keySet|values|sub|head|tail|descending|newKeySet|ensureCapacity|sort|(first|last)Entry).*",
            "java/util/concurrent/CopyOnWrite\\w+\\.(remove|set|clear).*",
            "java/util/concurrent/Complet\\w+\\.(then|when|handle|exceptionally|copy|completed|failed|supply|run"
                    + "|completeExceptionally|allOf).*",
            "java/util/concurrent/\\w*Executor\\w*\\.(execute|submit)"));

    private Allocations() {}

    /** @param owner the internal name of a class, or the descriptor of an array */
    static boolean mayAllocate(String owner, String method) {
        return (owner.startsWith("java/") || owner.startsWith("["))
                && ALLOCATING.matcher(owner + "." + method).matches();
    }
}
