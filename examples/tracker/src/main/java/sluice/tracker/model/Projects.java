package sluice.tracker.model;

import static sluice.async.None.NONE;

import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import sluice.async.None;
import sluice.collection.Entities;
import sluice.collection.EntitySelector;
import sluice.http.Decoder;
import sluice.http.Endpoint;
import sluice.http.Http;
import sluice.query.Query;
import sluice.store.Selector;

/** The tree of projects. Usable on any thread. */
public final class Projects {
    /** One project. Immutable. */
    public record Project(long id, @Nullable Long parent, String name) {
        @Override
        public String toString() {
            return name;
        }
    }

    /** The one that holds all others. */
    public static final long ROOT = 1;

    static final Query<None, List<Project>> QUERY = Query.of(
                    "projects", Http.worker(Decoder.listOf(Project.class), Endpoint.get("projects")))
            .provides(Tags.EVERYTHING)
            .staleAfter(Duration.ofMinutes(5))
            .keepFor(Duration.ofDays(7));

    /** All of them, loaded while they are shown. */
    public static final EntitySelector<Long, Project> ALL = Query.rows(QUERY, NONE, Project::id);

    /** The ids of those that can hold an issue. */
    public static final Selector<List<Long>> CHOICES = ALL.map(
            all -> all.stream().map(Project::id).filter(id -> id != ROOT).toList());

    private Projects() {}

    static Stream<Long> below(long id, Entities<Long, Project> all) {
        return Stream.concat(
                Stream.of(id),
                all.stream()
                        .filter(project -> Long.valueOf(id).equals(project.parent))
                        .flatMap(child -> below(child.id, all)));
    }
}
