package sluice.failure;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.ConnectException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.ListResourceBundle;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import sluice.async.AsyncAction;
import sluice.async.AsyncContext;
import sluice.async.Retry;
import sluice.async.Session;
import sluice.form.Field;
import sluice.form.FieldErrors;
import sluice.form.Form;
import sluice.form.Language;
import sluice.form.OpenForm;
import sluice.query.Query;
import sluice.store.Action;
import sluice.store.Effect;
import sluice.store.Selector;
import sluice.store.Subscription;
import sluice.testing.ManualWorker;
import sluice.testing.TestStore;

class FailureTest {
    static final class Wrong extends Exception implements FieldErrors {
        @Override
        public Map<String, String> fieldErrors() {
            return Map.of("name", "is taken");
        }
    }

    record Person(String name) {}

    static final Field<Person, String> NAME = Field.of("name", Person::name);

    final List<Object> calls = new ArrayList<>();
    volatile Exception failure = new ConnectException("at 10.0.0.7");
    final AsyncAction<String, String> send = AsyncAction.of("send", (String text, AsyncContext context) -> answer(text))
            .keyedBy(text -> text);
    final Query<Integer, Integer> load =
            Query.of("load", (Integer id, AsyncContext context) -> answer(id)).retry(Retry.none());
    final TestStore test = TestStore.of(Effect.on(AsyncAction.anyRejected(), (logged, store) -> {}));

    <T> T answer(T argument) throws Exception {
        calls.add(argument);
        if (failure != null) {
            throw failure;
        }
        return argument;
    }

    List<String> listed() {
        return test.get(Failure.unseen()).stream().map(Failure::toString).toList();
    }

    Failure first() {
        return test.get(Failure.unseen()).at(0);
    }

    @AfterEach
    void close() {
        test.close();
    }

    @Test
    void aFailureIsListedInTheUsersWordsUntilItIsRetriedOnce() {
        List<Integer> counts = test.values(Failure.unseen().count());
        test.dispatch(send.with("a"));
        Failure failed = first();
        assertThat(failed).hasToString("send: The server cannot be reached");
        assertThat(failed.subject()).contains("a");

        failure = null;
        test.dispatch(failed.retry());
        test.dispatch(failed.retry());
        assertThat(calls).containsExactly("a", "a");
        assertThat(counts).containsExactly(0, 1, 0);
    }

    @Test
    void itsTextFollowsTheLanguageAndNeverQuotesAnException() {
        failure = new IllegalStateException("SELECT 1");
        test.dispatch(send.with("a"));
        assertThat(first().text()).isEqualTo("Something has gone wrong");

        test.dispatch(Language.of(Locale.GERMANY, new ListResourceBundle() {
                    @Override
                    protected Object[][] getContents() {
                        return new Object[][] {{"sluice.failure.failed", "Das ging schief"}};
                    }
                })
                .use());
        assertThat(first().text()).isEqualTo("Das ging schief");
    }

    @Test
    void whatAViewShowsIsNotListedButThatOfAnotherKeyIs() {
        test.values(send.state("a"));
        test.values(send.isPending());
        test.dispatch(send.with("a"));
        test.dispatch(send.with("b"));
        test.store().run(send.with("c")).whenComplete((result, error) -> {});
        test.settle();
        assertThat(test.get(Failure.unseen())).extracting(Failure::subject).containsExactly(Optional.of("b"));

        test.values(send.state("b"));
        assertThat(listed()).isEmpty();
    }

    @Test
    void loadsThatFailAlikeAreOneFailureWhichStaysDismissedUntilTheySucceed() {
        test.values(load.observe(1));
        test.values(load.observe(2));
        test.values(load.state(3));
        test.values(load.observe(3));
        assertThat(listed()).containsExactly("load: The server cannot be reached");
        calls.clear();
        test.dispatch(first().retry());
        assertThat(calls).containsExactlyInAnyOrder(1, 2);

        test.dispatch(first().dismiss());
        test.dispatch(load.invalidate(1));
        assertThat(listed()).isEmpty();
        test.dispatch(load.refetch(2));
        assertThat(first().subject()).contains(2);
        failure = null;
        test.dispatch(Action.batch(load.invalidate(1), load.invalidate(2)));
        assertThat(listed()).isEmpty();
        failure = new IOException();
        test.dispatch(load.invalidate(1));
        assertThat(listed()).hasSize(1);
    }

    @Test
    void aSuccessOrASignOutEndsIt() {
        test.dispatch(Session.begin("ann"));
        test.dispatch(send.with("a"));
        test.dispatch(send.with("b"));
        failure = null;
        test.dispatch(send.with("a"));
        assertThat(first().subject()).contains("b");

        test.dispatch(Session.end());
        assertThat(listed()).isEmpty();
    }

    @Test
    void aSecretIsNotKept() {
        test.dispatch(send.secret().with("hunter2"));

        assertThat(first().subject()).isEmpty();
        assertThat(first().canRetry()).isFalse();
    }

    @Test
    void theRefusalOfAClosedFormIsListedUntilThatIsOpened() {
        AsyncAction<Person, Person> save = AsyncAction.of("save", (Person person, AsyncContext context) -> person);
        ManualWorker<Person, Person> saves = test.hold(save);
        OpenForm<Person> form = Form.of(
                        "edit",
                        (Integer id) -> Selector.constant(Optional.of(new Person("Ann"))),
                        List.of(NAME),
                        (old, draft) -> new Person(draft.get(NAME)))
                .submitsTo(save)
                .at(7);
        Subscription view = test.store().subscribe(form.isDirty(), dirty -> {});
        test.dispatch(form.set(NAME, "Bo"));
        test.dispatch(form.submit());
        saves.next().fail(new Wrong());
        assertThat(listed()).isEmpty();

        test.dispatch(form.submit());
        view.close();
        saves.next().fail(new Wrong());
        assertThat(listed()).containsExactly("edit: name: is taken");
        test.dispatch(first().retry());
        saves.next().fail(new Wrong());
        assertThat(first().subject()).contains(7);
        test.values(form.isDirty());
        assertThat(listed()).isEmpty();
    }

    @Test
    void anythingIsLoadingFromTheFirstAttemptToTheLast() {
        List<Boolean> loading = test.values(AsyncAction.anyLoading());
        test.values(load.retry(Retry.times(1)).observe(1));
        assertThat(loading).containsExactly(false, true);

        test.advance(Duration.ofMinutes(1));
        assertThat(loading).containsExactly(false, true, false);
    }
}
