package sluice.tracker.model;

import static java.time.Duration.ofDays;
import static java.time.Duration.ofHours;
import static java.time.Duration.ofMinutes;

import java.util.List;
import java.util.function.UnaryOperator;
import sluice.async.AsyncAction;
import sluice.async.Patch;
import sluice.async.ServerIds;
import sluice.http.Decoder;
import sluice.http.Endpoint;
import sluice.http.Http;
import sluice.query.Page;
import sluice.query.Pages;
import sluice.query.Query;
import sluice.store.Selector;

/** The issues on the server, and the writes that change them. Usable on any thread. */
public final class Issues {
    /** What the table asks for. Immutable. */
    public record Search(List<Long> projects, String text, List<Pages.Sort> sort) {}

    /** How many issues have a status. Immutable. */
    public record Count(Issue.Status status, int count) {}

    private record Found(List<Issue> items, boolean hasMore) {}

    /** Where the ids of issues stand. */
    public static final ServerIds<Long> IDS = ServerIds.ofLongs("issues")
            .in(Issue.class, Issue::id, Issue::withId)
            .in(Issue.Edit.class, edit -> edit.after().id(), Issue.Edit::withId)
            .in(Comment.class, Comment::issue, Comment::withIssue)
            .echoedIn(Issue.class, Issue::id, Issue::reference);

    /** The table's rows, which the server sorts and pages. */
    public static final Query<Search, Pages<Issue>> PAGES = Query.paged(
                    "issues",
                    100,
                    Http.worker(Found.class, Issues::pageOf).map(found -> Page.numbered(found.items, found.hasMore)))
            .provides(Tags.EVERYTHING, Tags.LISTS)
            .staleAfter(ofMinutes(5))
            .keepFor(ofHours(1));

    /** The issues of some projects, by status. */
    public static final Query<List<Long>, List<Count>> COUNTS = Query.of(
                    "counts",
                    Http.worker(
                            Decoder.listOf(Count.class),
                            (List<Long> projects) -> Endpoint.get("counts").query("project", projects)))
            .provides(Tags.EVERYTHING, Tags.LISTS)
            .staleAfter(ofMinutes(5))
            .keepFor(ofHours(1));

    /** One issue. */
    public static final Query<Long, Issue> ONE = Query.of(
                    "issue", Http.worker(Issue.class, (Long id) -> Endpoint.get("issues/{id}", id)))
            .provides(Tags.EVERYTHING)
            .staleAfter(ofMinutes(5))
            .keepFor(ofDays(1));

    static final AsyncAction<Issue, Issue> CREATE = AsyncAction.of(
                    "create",
                    Http.worker(
                            Issue.class,
                            (Issue issue) -> Endpoint.post("issues").json(issue)))
            .assigns(IDS, Issue::id, Issue::id)
            .versioned("issues", Issue::id, Issue::version, Issue::version)
            .optimistic(issue -> ONE.patch(issue.id(), issue, old -> old))
            .optimistic(Issues::listed)
            .updates((issue, saved) -> ONE.patch(saved.id(), saved, saved::orNewer))
            .updates((issue, saved) -> listed(saved))
            .invalidates(Tags.LISTS)
            .durable();

    static final AsyncAction<Issue.Edit, Issue> SAVE = AsyncAction.of(
                    "save",
                    Http.worker(
                            Issue.class,
                            (Issue.Edit edit) -> Endpoint.put(
                                            "issues/{id}", edit.after().id())
                                    .json(edit.after())))
            .versioned(
                    "issues", edit -> edit.after().id(), edit -> edit.before().version(), Issue::version)
            .onConflict((edit, context) -> edit.rebasedOn(Http.call(
                    context,
                    Issue.class,
                    Endpoint.get("issues/{id}", edit.after().id()))))
            .optimistic(edit -> ONE.patch(edit.after().id(), edit::over))
            .optimistic(edit -> inRows(edit.after().id(), edit::over))
            .updates((edit, saved) -> ONE.patch(saved.id(), saved::orNewer))
            .updates((edit, saved) -> inRows(saved.id(), saved::orNewer))
            .invalidates(Tags.LISTS)
            .durable();

    private Issues() {}

    /** Returns a selector of "#42", or of "New" until the server has given it a number. */
    public static Selector<String> numberOf(long id) {
        return IDS.real(id).map(real -> real.map(number -> "#" + number).orElse("New"));
    }

    private static Endpoint pageOf(Page.Request<Search> request) {
        Search search = request.argument();
        return Endpoint.get("issues")
                .query("project", search.projects)
                .query("text", search.text)
                .query(
                        "sort",
                        search.sort.stream()
                                .map(sort -> (sort.descending() ? "-" : "") + sort.by())
                                .toList())
                .query("page", request.number());
    }

    private static Patch listed(Issue issue) {
        return PAGES.patchEach((search, pages) -> search.projects.contains(issue.project()) && search.text.isEmpty()
                ? pages.put(issue, Issue::id)
                : pages);
    }

    static Patch inRows(long id, UnaryOperator<Issue> change) {
        return PAGES.patchAll(pages -> pages.edit(rows -> rows.stream()
                .map(row -> row.id() == id ? change.apply(row) : row)
                .toList()));
    }
}
