package sluice.records;

import static org.assertj.core.api.Assertions.assertThat;
import static sluice.records.Unsaved.Status.CONFLICT;

import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import sluice.async.AsyncContext;
import sluice.persist.Desk;
import sluice.store.Action;
import sluice.testing.TestStore;

/** A server that trims and stamps each row, and answers a write with no body, or not at all. */
class OwnPartTest {
    record Note(int id, String text, String owner, Instant saved) {}

    Note stored = new Note(1, "a", "ann", Instant.EPOCH);
    boolean losesReply;
    boolean hasColleague;
    int writes;

    final Records<Integer, Note> notes = Records.of("notes", Note.class, Note::id, new Desk.Stub<Integer, Note>() {
        @Override
        public Optional<Note> read(Integer key, AsyncContext context) {
            return Optional.ofNullable(stored).filter(note -> note.id == key);
        }

        @Override
        public Optional<Note> insert(Note row, AsyncContext context) throws IOException {
            writes++;
            stored = new Note(row.id, row.text.strip(), hasColleague ? "cy" : row.owner, Instant.ofEpochSecond(writes));
            if (losesReply && writes == 1) {
                throw new IOException("lost");
            }
            return Optional.empty();
        }

        @Override
        public Optional<Note> update(Integer key, Note before, Note after, AsyncContext context) throws IOException {
            return insert(after, context);
        }

        @Override
        public void delete(Integer key, Note before, AsyncContext context) {
            stored = null;
        }
    });
    final TestStore test = TestStore.of();

    @BeforeEach
    void load() {
        test.values(notes.byKey(1));
        test.values(notes.unsaved());
    }

    @AfterEach
    void close() {
        test.close();
    }

    private Action write(String text) {
        return notes.update(1, note -> new Note(1, text, note.owner, note.saved));
    }

    private void send(Action... edits) {
        test.dispatch(Action.batch(edits));
        test.advance(Duration.ofSeconds(5));
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void stampsAndTrimmingAreNoConflictWithTheNextEdit(boolean losesReply) {
        this.losesReply = losesReply;
        send(write("b"), write(" c "), write("d"), notes.delete(1));

        assertThat(test.get(notes.unsaved())).isEmpty();
        assertThat(stored).isNull();
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void whatAColleagueChangesBeforeTheRowIsReadBackIsNotOverwritten(boolean deletes) {
        hasColleague = true;
        send(
                write("b"),
                deletes ? notes.delete(1) : notes.update(1, note -> new Note(1, note.text, "bob", note.saved)));

        assertThat(test.get(notes.unsaved())).extracting(Unsaved::status).containsExactly(CONFLICT);
        assertThat(stored.owner).isEqualTo("cy");
    }

    @Test
    void anInsertWhoseReplyIsLostKnowsItsRowInSpiteOfAStamp() {
        losesReply = true;
        send(notes.insert(new Note(2, "new", "ann", Instant.EPOCH)));

        assertThat(test.get(notes.unsaved())).isEmpty();
        assertThat(writes).isOne();
    }
}
