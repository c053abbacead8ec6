package sluice.tracker.model;

import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import java.util.UUID;
import java.util.function.Function;
import sluice.form.Draft;
import sluice.form.Field;
import sluice.form.FieldGroup;
import sluice.form.FieldRows;
import sluice.form.Form;
import sluice.tracker.model.Issue.Step;

/** What users can enter. Usable on any thread. */
public final class Forms {
    public static final Field<Issue, String> TITLE =
            text("title", Issue::title, 120).required();
    public static final Field<Issue, String> DESCRIPTION = text("description", Issue::description, 10_000);
    public static final Field<Issue, Long> PROJECT =
            Field.of("project", Issue::project).check(id -> id > Project.ROOT, "Choose a project");
    public static final Field<Issue, Issue.Status> STATUS = Field.of("status", Issue::status);
    public static final Field<Issue, Issue.Priority> PRIORITY = Field.of("priority", Issue::priority);
    public static final Field<Issue, Integer> POINTS = Field.of("points", Issue::points);
    public static final Field<Issue, LocalDate> DUE = Field.ofOptional("due", Issue::due);

    public static final Field<Step, String> STEP = text("text", Step::text, 200).required();
    public static final Field<Step, Boolean> DONE = Field.of("done", Step::done);
    private static final FieldGroup<Step> A_STEP =
            FieldGroup.of(List.of(STEP, DONE), (step, draft) -> new Step(step.id(), draft.get(STEP), draft.get(DONE)));
    public static final FieldRows<Issue, UUID, Step> CHECKLIST = FieldRows.of(
                    "checklist", Issue::checklist, Step::id, A_STEP)
            .check(steps -> steps.size() <= 50, "Use at most 50 steps");

    public static final Field<Comment, String> TEXT =
            text("text", Comment::text, 2000).required();

    private static final List<Field<Issue, ?>> FIELDS =
            List.of(TITLE, PROJECT, STATUS, PRIORITY, POINTS, DUE, DESCRIPTION, CHECKLIST);

    /** An issue that exists, by its id. */
    public static final Form<Long, Issue> EDIT = Tables.ISSUES.form("edit", FIELDS, Forms::edited);

    /** A new issue, by its temporary id, under which its tab then opens. */
    public static final Form<Long, Issue> NEW = Tables.ISSUES.newFormFor("new", Issue::blank, FIELDS, Forms::edited);

    /** A new comment, by its issue's id. */
    public static final Form<Long, Comment> COMMENT = Tables.COMMENTS.newFormFor(
            "newComment",
            (Long issue) -> new Comment(0, issue, "", "", Instant.EPOCH),
            List.of(TEXT),
            (blank, draft) ->
                    new Comment(blank.id(), blank.issue(), "", draft.get(TEXT).strip(), blank.at()));

    private Forms() {}

    private static <R> Field<R, String> text(String name, Function<R, String> read, int most) {
        return Field.of(name, read).check(text -> text.length() <= most, "Use at most %,d characters".formatted(most));
    }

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
                draft.get(CHECKLIST),
                issue.version());
    }
}
