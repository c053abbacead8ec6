package sluice.fx.inspector;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import sluice.async.RunEvent;
import sluice.async.internal.run.ChildCommand;
import sluice.async.internal.run.Start;
import sluice.history.History;
import sluice.query.FocusGained;
import sluice.query.FocusLost;
import sluice.store.Action;
import sluice.store.Slice;
import sluice.store.State;
import sluice.store.internal.Insight;
import sluice.store.internal.Instruction;

/** Tells the application's state and actions from Sluice's own, and names Sluice's slices as the manual does. */
final class Vocabulary {
    static final String RUNS = "async/";
    static final String QUERIES = "query/";
    static final String RECORDS = "records/";
    static final String FORMS = "form/";
    static final String VIEWS = "sluice/views";

    /** The runs that Sluice makes for another definition, with the prefix of that one's slice. */
    private static final Map<String, String> SERVING = Map.of("/load", QUERIES, "/check", FORMS);

    private Vocabulary() {}

    static List<Slice<?>> slices(State state, String prefix) {
        return state.slices().stream()
                .filter(slice -> slice.isAutomatic() && slice.name().startsWith(prefix))
                .sorted(Comparator.comparing(Slice::name))
                .toList();
    }

    /** Returns whether the application has declared the async action of a name. */
    static boolean isApplicationsRun(String name, State state) {
        return SERVING.entrySet().stream()
                .noneMatch(kind -> name.endsWith(kind.getKey())
                        && slices(state, kind.getValue()).stream()
                                .anyMatch(slice -> (slice.name() + kind.getKey()).equals(kind.getValue() + name)));
    }

    static boolean isApplications(History.Entry entry, Insight insight) {
        Action action = entry.action();
        String type = action.actionType();
        boolean isSluices = insight.isBookkeeping(action)
                ? !type.startsWith("undo/") && !type.equals(VIEWS + "/set")
                : action instanceof FocusGained
                        || action instanceof FocusLost
                        || action instanceof RunEvent.Progress
                        || action instanceof Start
                        || action instanceof ChildCommand
                        || (action instanceof Instruction
                                && type.matches(
                                        "(?!session/resume).*/(patch|confirm|unpatch|resume|load/(reset|cancel|wait|take))"));
        return !isSluices
                || entry.after().slices().stream()
                        .anyMatch(slice -> !slice.isAutomatic()
                                && entry.before().get(slice) != entry.after().get(slice));
    }

    static String nameOf(Action action) {
        return action.actionType().replace(VIEWS, "local");
    }
}
