package sluice.tracker.model;

import com.google.gson.reflect.TypeToken;
import java.nio.file.Path;
import sluice.async.None;
import sluice.json.Json;
import sluice.persist.Persistence;
import sluice.store.Feature;

/** What outlasts a restart: the workspace, the cache, the drafts and the writes that wait. */
public final class Saving {
    private Saving() {}

    /** Returns all that a store needs but its connection. Any thread. */
    public static Feature in(Path folder) {
        return Persistence.builder(folder)
                .json(Json.of(Json.gsonBuilder()
                        .registerTypeAdapterFactory(Json.entities(Comment.class, Comment::id))
                        .create()))
                .slice(Workspace.PROJECT, new TypeToken<>() {})
                .slice(Workspace.EXPANDED, new TypeToken<>() {})
                .slice(Workspace.TEXT, String.class)
                .slice(Workspace.SORT, new TypeToken<>() {})
                .slice(Workspace.TABS, new TypeToken<>() {})
                .slice(Workspace.CURRENT, new TypeToken<>() {})
                .query(Projects.QUERY, None.class, new TypeToken<>() {})
                .query(Issues.PAGES, Issues.Search.class, new TypeToken<>() {})
                .query(Issues.ONE, Long.class, TypeToken.get(Issue.class))
                .query(Comments.OF_ISSUE, Long.class, new TypeToken<>() {})
                .drafts(Forms.EDIT, Long.class, Issue.class)
                .drafts(Forms.NEW, Long.class, Issue.class)
                .drafts(Forms.COMMENT, Long.class, Comment.class)
                .writes(Issues.CREATE, Issue.class)
                .writes(Issues.SAVE, Issue.Edit.class)
                .writes(Comments.ADD, Comment.class)
                .build();
    }
}
