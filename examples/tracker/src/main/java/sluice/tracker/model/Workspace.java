package sluice.tracker.model;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import sluice.query.Pages;
import sluice.store.Action;
import sluice.store.ActionCreator;
import sluice.store.Selector;
import sluice.store.Slice;
import sluice.store.State;

/** What the window shows: the project, the search and the open tabs. Usable on any thread. */
public final class Workspace {
    public static final Slice<Optional<Long>> PROJECT = Slice.of("project", Optional.of(Projects.ROOT));
    public static final Slice<Set<Long>> EXPANDED = Slice.of("expanded", Set.of(Projects.ROOT));
    public static final Slice<String> TEXT = Slice.of("text", "");
    public static final Slice<List<Pages.Sort>> SORT = Slice.ofList("sort", Pages.Sort.class);

    /** The open issues. One whose create was refused or discarded goes back to its dialog. */
    public static final Slice<List<Long>> TABS = Slice.ofList("tabs", Long.class)
            .on(
                    Issues.CREATE.rejected(),
                    (tabs, refused) -> without(tabs, refused.argument().id()))
            .on(
                    Issues.CREATE.cancelled(),
                    (tabs, ended) -> ended.parked()
                            ? tabs
                            : without(tabs, ended.argument().id()));

    public static final ActionCreator<Long> CLOSE = TABS.action("close", Workspace::without);
    public static final Slice<Optional<Long>> CURRENT = Slice.ofOptional("current", Long.class);

    private static final ActionCreator<Long> ADD = TABS.action(
            "open",
            (tabs, id) -> Stream.concat(tabs.stream(), Stream.of(id)).distinct().toList());

    /** The chosen project, and those below it. */
    public static final Selector<List<Long>> PROJECTS = Selector.combine(
            PROJECT,
            Projects.ALL,
            (chosen, all) -> Projects.below(chosen.orElse(Projects.ROOT), all).toList());

    /** The table's question to the server. */
    public static final Selector<Issues.Search> SEARCH =
            Selector.combine(PROJECTS, TEXT.map(String::strip), SORT, Issues.Search::new);

    private Workspace() {}

    /** Returns the action that shows an issue in its tab. */
    public static Action open(long id) {
        return Action.batch(ADD.with(id), CURRENT.set(Optional.of(id)));
    }

    /** Returns the action that opens a row, which is enough to go on with while the server cannot be reached. */
    public static Action open(Issue row, State state) {
        return state.get(Issues.ONE.data(row.id())).isPresent()
                ? open(row.id())
                : Action.batch(Issues.ONE.setData(row.id(), row), open(row.id()));
    }

    private static List<Long> without(List<Long> tabs, Long id) {
        return tabs.stream().filter(open -> !open.equals(id)).toList();
    }
}
