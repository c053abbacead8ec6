package sluice.persist;

import static org.assertj.core.api.Assertions.assertThat;
import static sluice.persist.BackEnd.savingIn;
import static sluice.persist.BackEnd.stored;

import java.net.ConnectException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import sluice.async.AsyncAction;
import sluice.async.AsyncContext;
import sluice.async.ServerIds;
import sluice.store.Action;
import sluice.store.Slice;
import sluice.testing.TestStore;

class TwoFoldersTest {
    static final ServerIds<Long> IDS = ServerIds.ofLongs("notes");
    static final Slice<Long> CHOSEN = Slice.of("chosen", 0L);
    static final AsyncAction<Long, Long> CREATE = AsyncAction.of("create", (Long id, AsyncContext context) -> 7L)
            .assigns(IDS, id -> id, real -> real)
            .durable();

    @TempDir
    Path folder;

    boolean online;
    final AsyncAction<Long, Long> edit = AsyncAction.of("edit", (Long id, AsyncContext context) -> {
                if (!online) {
                    throw new ConnectException();
                }
                return id;
            })
            .durable();

    private TestStore launch() {
        return TestStore.of(
                savingIn(folder.resolve("settings")).slice(CHOSEN, Long.class).build(),
                savingIn(folder.resolve("outbox"))
                        .writes(CREATE, Long.class)
                        .writes(edit, Long.class)
                        .build());
    }

    @Test
    void oneKeepsItsTemporaryIdsForAsLongAsTheOtherHasWrites() {
        long id = IDS.temporary();
        try (TestStore test = launch()) {
            test.dispatch(Action.batch(CHOSEN.set(id), CREATE.with(id), edit.with(id)));
        }
        online = true;
        try (TestStore test = launch()) {
            assertThat(test.get(CHOSEN)).isEqualTo(id);
        }
        try (TestStore test = launch()) {
            assertThat(test.get(CHOSEN)).isEqualTo(7);
        }
        assertThat(stored(folder.resolve("settings"), "sluice-ids-in-use")).isEmpty();
    }
}
