package sluice.tracker.model;

import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import sluice.async.AsyncState;
import sluice.form.Draft;
import sluice.form.Field;
import sluice.form.Form;

/** What users can enter. Usable on any thread. */
public final class Forms {
    public static final Field<Issue, String> TITLE = Field.of("title", Issue::title)
            .check(text -> !text.isBlank(), "Enter a title")
            .check(text -> text.length() <= 120, "Use at most 120 characters");
    public static final Field<Issue, String> DESCRIPTION = Field.of("description", Issue::description)
            .check(text -> text.length() <= 10_000, "Use at most 10,000 characters");
    public static final Field<Issue, Long> PROJECT =
            Field.of("project", Issue::project).check(id -> id > Projects.ROOT, "Choose a project");
    public static final Field<Issue, Issue.Status> STATUS = Field.of("status", Issue::status);
    public static final Field<Issue, Issue.Priority> PRIORITY = Field.of("priority", Issue::priority);
    public static final Field<Issue, Integer> POINTS = Field.of("points", Issue::points);
    public static final Field<Issue, LocalDate> DUE = Field.ofOptional("due", Issue::due);
    public static final Field<Comment, String> TEXT = Field.of("text", Comment::text)
            .check(text -> !text.isBlank(), "Write something first")
            .check(text -> text.length() <= 2000, "Use at most 2,000 characters");

    private static final List<Field<Issue, ?>> FIELDS =
            List.of(TITLE, PROJECT, STATUS, PRIORITY, POINTS, DUE, DESCRIPTION);

    /** An issue that exists, by its id. */
    public static final Form<Long, Issue> EDIT = Form.of(
                    "edit", (Long id) -> Issues.ONE.observe(id).map(AsyncState::data), FIELDS, Forms::edited)
            .submitsTo(Issues.SAVE, (before, after, draft) -> new Issue.Edit(before, after));

    /** A new issue, by its temporary id, which it keeps if it is refused and corrected. */
    public static final Form<Long, Issue> NEW =
            Form.ofNewFor("new", Issue::blank, FIELDS, Forms::edited).submitsTo(Issues.CREATE);

    /** A new comment, by its issue's id. */
    public static final Form<Long, Comment> COMMENT = Form.ofNewFor(
                    "newComment",
                    (Long issue) -> new Comment(0, issue, "", "", Instant.EPOCH, null),
                    List.of(TEXT),
                    Forms::written)
            .submitsTo(Comments.ADD);

    private Forms() {}

    private static Issue edited(Issue issue, Draft<Issue> draft) {
        return new Issue(
                issue.id(),
                draft.get(PROJECT),
                draft.get(TITLE).strip(),
                draft.get(DESCRIPTION),
                draft.get(STATUS),
                draft.get(PRIORITY),
                draft.get(POINTS),
                draft.optional(DUE),
                issue.version(),
                issue.reference());
    }

    private static Comment written(Comment blank, Draft<Comment> draft) {
        return new Comment(
                Comments.IDS.temporary(), blank.issue(), "", draft.get(TEXT).strip(), blank.at(), null);
    }
}
