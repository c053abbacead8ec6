package sluice.bench.saving;

import static sluice.async.None.NONE;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import sluice.async.AsyncAction;
import sluice.async.AsyncContext;
import sluice.async.None;
import sluice.async.ServerIds;
import sluice.form.Field;
import sluice.form.Form;
import sluice.form.OpenForm;
import sluice.sqlite.Sqlite;
import sluice.store.Action;
import sluice.testing.TestStore;

/** The bytes that it takes to queue writes one by one while offline, and then to send them. */
final class Queues {
    private enum Kind {
        WRITES,
        CREATES,
        SUBMITS,
        SUBMITTED_CREATES
    }

    private static final ServerIds<Long> IDS = ServerIds.ofLongs("lines").in(Line.class, Line::id, Line::withId);
    private static final Field<Line, String> TITLE = Field.of("title", Line::title);

    private final AsyncAction<Line, Line> save =
            AsyncAction.of("save", this::send).durable();
    private final AsyncAction<Line, Line> create = AsyncAction.of("create", this::send)
            .assigns(IDS, Line::id, Line::id)
            .versioned("lines", Line::id, Line::version, Line::version)
            .durable();
    private final Form<None, Line> form = Form.ofNew(
                    "new", Line.of(0, 0), List.of(TITLE), (blank, draft) -> new Line(0, draft.get(TITLE), "open", 0))
            .submitsTo(save);

    private final Form<Long, Line> formForId = Form.ofNewFor(
                    "new for id",
                    (Long id) -> Line.of(id, 0),
                    List.of(TITLE),
                    (blank, draft) -> new Line(blank.id(), draft.get(TITLE), "open", 0))
            .submitsTo(create);

    private boolean online;
    private int sent;

    static void report(Path root) throws IOException {
        for (Kind kind : Kind.values()) {
            long few = new Queues().bytesFor(kind, 200, root);
            long many = new Queues().bytesFor(kind, 2000, root);
            Saving.print("%s: %,d bytes for 200, %,d for 2,000 (%.1fx)", kind, few, many, (double) many / few);
        }
    }

    private Line send(Line line, AsyncContext context) throws IOException {
        if (!online) {
            throw new IOException("offline");
        }
        return Line.of(++sent, 1);
    }

    private static Action submit(OpenForm<Line> open, int number) {
        return Action.batch(open.set(TITLE, "Line " + number), open.submit());
    }

    private long bytesFor(Kind kind, int count, Path root) throws IOException {
        long before = Saving.written();
        try (TestStore test = TestStore.of(Sqlite.persistence(Files.createTempDirectory(root, "queue"))
                .writes(save, Line.class)
                .writes(create, Line.class)
                .drafts(form, None.class, Line.class)
                .drafts(formForId, Long.class, Line.class)
                .build())) {
            for (int i = 0; i < count; i++) {
                test.dispatch(
                        switch (kind) {
                            case WRITES -> save.with(Line.of(i, 0));
                            case CREATES -> create.with(Line.of(IDS.temporary(), 0));
                            case SUBMITS -> submit(form.at(NONE), i);
                            case SUBMITTED_CREATES -> submit(formForId.at(IDS.temporary()), i);
                        });
            }
            online = true;
            test.advance(Duration.ofMinutes(2));
        }
        Saving.require(sent == count);
        return Saving.written() - before;
    }
}
