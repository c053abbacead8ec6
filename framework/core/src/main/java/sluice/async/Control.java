package sluice.async;

import java.util.function.Consumer;
import sluice.store.Command;
import sluice.store.Reply;
import sluice.store.Store;

/** An instruction to a store's runner, as an action that middleware and tools can see. */
final class Control implements Command<None> {
    private final String name;
    private final Consumer<Runner> instruction;

    Control(String name, Consumer<Runner> instruction) {
        this.name = name;
        this.instruction = instruction;
    }

    @Override
    public String actionType() {
        return name;
    }

    @Override
    public void execute(Store store, Reply<None> reply) {
        instruction.accept(Runner.of(store));
        reply.complete(None.NONE);
    }

    @Override
    public String toString() {
        return name;
    }
}
