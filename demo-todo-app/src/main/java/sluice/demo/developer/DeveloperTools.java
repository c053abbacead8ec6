package sluice.demo.developer;

import java.util.Optional;
import sluice.demo.server.TodoServer;

/**
 * What the developer menu works on. Use it on the FX thread.
 *
 * @param server the built-in server, unless another is in use
 * @param openSecondWindow opens the same list with a store of its own, as another user would
 * @param openScratchList opens a window on that server's scratch list
 */
public record DeveloperTools(Optional<TodoServer> server, Runnable openSecondWindow, Runnable openScratchList) {}
