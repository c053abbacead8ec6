package sluice.tracker.model;

import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import sluice.collection.Entities;
import sluice.collection.EntitySelector;
import sluice.navigation.Navigation;
import sluice.store.Action;
import sluice.store.ActionCreator;
import sluice.store.Selector;
import sluice.store.Slice;

/** What the window shows: the screen, the project, the search and the open tabs. Usable on any thread. */
public final class Workspace {
    /** What fills the window. */
    public enum Screen {
        ISSUES,
        CHANGES
    }

    public static final Navigation<Screen> SCREEN = Navigation.of("screen", Screen.class, Screen.ISSUES);
    public static final Slice<Optional<Long>> PROJECT = Slice.ofOptional("project", Long.class);
    public static final Slice<Set<Long>> EXPANDED = Slice.ofSet("expanded", Long.class);
    public static final Slice<String> TEXT = Slice.of("text", "");
    public static final Slice<List<Long>> TABS = Slice.ofList("tabs", Long.class);
    public static final Slice<Optional<Long>> CURRENT = Slice.ofOptional("current", Long.class);

    public static final ActionCreator<Long> CLOSE = TABS.action(
            "close",
            (tabs, id) -> tabs.stream().filter(open -> !open.equals(id)).toList());
    private static final ActionCreator<Long> ADD = TABS.action(
            "open",
            (tabs, id) -> Stream.concat(tabs.stream(), Stream.of(id)).distinct().toList());

    /** Temporary ids are negative, so that issues made here come first. */
    public static final Comparator<Long> BY_AGE = Long::compareUnsigned;

    /** The issues of the chosen project, and of those below it. */
    public static final EntitySelector<Long, Issue> IN_PROJECT = Tables.ISSUES
            .all()
            .where(Selector.combine(
                    PROJECT,
                    Tables.PROJECTS.all(),
                    (chosen, all) -> issue -> chosen.isEmpty() || isIn(issue.project(), chosen.get(), all)))
            .inBackground();

    /** The table's rows. */
    public static final EntitySelector<Long, Issue> FOUND = IN_PROJECT
            .sortedBy(Comparator.comparing(Issue::id, BY_AGE.reversed()))
            .where(TEXT.map(text -> text.strip().toLowerCase(Locale.ROOT))
                    .map(text -> issue -> issue.title().toLowerCase(Locale.ROOT).contains(text)));

    private Workspace() {}

    /** Returns the action that shows an issue in its tab. */
    public static Action open(long id) {
        return Action.batch(ADD.with(id), CURRENT.set(Optional.of(id)), SCREEN.go(Screen.ISSUES));
    }

    /** Returns the action that closes an issue's tab, and drops its drafts. */
    public static Action forget(long id) {
        return Action.batch(Forms.EDIT.at(id).discard(), Forms.COMMENT.at(id).discardAll(), CLOSE.with(id));
    }

    private static boolean isIn(long project, long outer, Entities<Long, Project> all) {
        return project == outer
                || all.get(project)
                        .map(Project::parent)
                        .filter(parent -> isIn(parent, outer, all))
                        .isPresent();
    }
}
