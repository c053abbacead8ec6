package sluice.persist;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** What outlasts the application in {@link LifecycleModelTest}: the server, and what users have been promised. */
final class ModelWorld {
    /** Every piece of data says who made it: a user, or "" before anyone has signed in. */
    record Note(String author, int number) {}

    /** Every arrival, repeats included, under the user who was signed in. */
    final Map<String, List<Note>> arrivals = new LinkedHashMap<>();

    /** Writes that the application has said are safe, and that nobody has given up. */
    final Set<Note> accepted = new HashSet<>();

    /** Results that the saved state must hold: those since it was last cleared. */
    final Set<Note> results = new HashSet<>();

    final List<String> faults = new ArrayList<>();
    Optional<String> user = Optional.empty();
    int lastNumber;

    /** Whether the application knows for certain that someone has signed in. A crash may lose that. */
    boolean hadUser;

    ModelWorld copy() {
        ModelWorld copy = new ModelWorld();
        arrivals.forEach((name, notes) -> copy.arrivals.put(name, new ArrayList<>(notes)));
        copy.accepted.addAll(accepted);
        copy.results.addAll(results);
        copy.user = user;
        copy.lastNumber = lastNumber;
        return copy;
    }

    void arrive(String sender, Note note) {
        List<Note> earlier = arrivals.computeIfAbsent(sender, name -> new ArrayList<>());
        if (!note.author.isEmpty() && !note.author.equals(sender)) {
            faults.add(note + " was sent as " + sender);
        }
        if (!earlier.isEmpty() && earlier.get(earlier.size() - 1).number > note.number) {
            faults.add(note + " arrived after " + earlier);
        }
        if (!earlier.contains(note) && hasArrived(note)) {
            faults.add(note + " was sent as two users");
        }
        earlier.add(note);
    }

    boolean hasArrived(Note note) {
        return arrivals.values().stream().anyMatch(notes -> notes.contains(note));
    }

    static boolean refuses(Note note) {
        return note.number % 7 == 0;
    }

    List<Note> notesOf(Optional<String> reader) {
        return reader.map(arrivals::get).orElse(List.of()).stream()
                .filter(note -> !refuses(note))
                .distinct()
                .toList();
    }
}
