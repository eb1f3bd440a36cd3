package dev.winnow.model;

import dev.winnow.model.ModelCache.Effect;
import dev.winnow.model.Script.Role;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import javax.cache.processor.EntryProcessor;
import javax.cache.processor.EntryProcessorException;
import javax.cache.processor.MutableEntry;

/** An entry processor that makes a few random moves and returns what it saw, and the model of it. */
record Processor(Script script, List<Move> moves) implements EntryProcessor<Integer, Integer, List<Object>> {
    enum Move {
        EXISTS,
        GET,
        SET,
        REMOVE
    }

    static Processor random(Random random, Script script) {
        Move[] all = Move.values();
        return new Processor(
                script,
                Stream.generate(() -> all[random.nextInt(all.length)])
                        .limit(random.nextInt(5))
                        .toList());
    }

    @Override
    public List<Object> process(MutableEntry<Integer, Integer> entry, Object... arguments) {
        List<Object> seen = new ArrayList<>();
        for (Move move : moves) {
            switch (move) {
                case EXISTS -> seen.add(entry.exists());
                case GET -> seen.add(entry.getValue());
                case SET -> entry.setValue(script.valueToWrite(entry.getKey()));
                case REMOVE -> entry.remove();
            }
        }
        script.enter(Role.PROCESSOR, entry.getKey());
        return seen;
    }

    List<Object> predict(ModelCache model, int key) {
        return model.on(key, visit -> {
            try {
                List<Object> seen = play(model, visit);
                script.enter(Role.PROCESSOR, key);
                return seen;
            } catch (RuntimeException e) {
                throw new EntryProcessorException(e);
            }
        });
    }

    private List<Object> play(ModelCache model, ModelCache.Visit visit) {
        List<Object> seen = new ArrayList<>();
        Integer current = visit.lookUp();
        boolean mayLoad = current == null && model.hasLoader();
        boolean ownCreation = current == null; // removing a value that only the processor has made is no removal
        for (Move move : moves) {
            switch (move) {
                case EXISTS -> seen.add(current != null);
                case GET -> {
                    if (mayLoad) {
                        visit.counted = false;
                        model.countMiss(); // whatever happens next
                        current = visit.load(model.fetch(visit.key));
                        ownCreation = current == null;
                    }
                    visit.accessed = true;
                    visit.used = true;
                    seen.add(current);
                }
                case SET -> {
                    current = script.valueToWrite(visit.key);
                    visit.write(current);
                }
                case REMOVE -> {
                    ownCreation &= visit.effect == Effect.WRITE;
                    current = null;
                    visit.remove();
                    if (ownCreation) {
                        visit.effect = Effect.NONE;
                    }
                }
            }
            mayLoad &= move == Move.EXISTS;
        }
        return seen;
    }
}
