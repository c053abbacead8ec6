package sluice.sqlite;

import com.google.gson.reflect.TypeToken;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.LongStream;
import sluice.async.AsyncAction;
import sluice.async.AsyncContext;
import sluice.async.Session;
import sluice.collection.Entities;
import sluice.persist.Launches;
import sluice.persist.Migration;
import sluice.persist.Persistence;
import sluice.query.Query;
import sluice.store.Effect;
import sluice.store.Slice;
import sluice.testing.TestStore;

/** A small application, whose launches may report errors. */
final class Notes extends Launches {
    record Note(long id, String text) {}

    static final Entities<Long, Note> NO_NOTES = Entities.keyedBy(Note::id);
    static final Slice<Entities<Long, Note>> NOTES =
            Slice.of("notes", NO_NOTES).on(Session.Ended.class, (all, ended) -> NO_NOTES);
    static final Query<Integer, String> PAGE = Query.of("page", (number, context) -> "loaded");

    final List<String> sent = new ArrayList<>();
    boolean online;

    final AsyncAction<String, Boolean> send = AsyncAction.of("send", (String text, AsyncContext context) -> {
                if (!online) {
                    throw new IOException("offline");
                }
                return sent.add(text);
            })
            .durable();

    static Entities<Long, Note> notes(int count) {
        return NO_NOTES.putAll(LongStream.range(0, count)
                .mapToObj(id -> new Note(id, "note " + id))
                .toList());
    }

    TestStore launch(Persistence.Builder builder, Migration... migrations) {
        return launch(
                Effect.on(send.rejected(), (failed, store) -> {}),
                builder.slice(NOTES, new TypeToken<>() {}, migrations)
                        .query(PAGE, Integer.class, TypeToken.get(String.class))
                        .writes(send, String.class)
                        .build());
    }
}
