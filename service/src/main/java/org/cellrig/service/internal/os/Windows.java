package org.cellrig.service.internal.os;

import com.sun.jna.FunctionMapper;
import com.sun.jna.Library;
import com.sun.jna.Native;
import com.sun.jna.Pointer;
import com.sun.jna.platform.win32.Shell32Util;
import com.sun.jna.platform.win32.WinDef;
import com.sun.jna.win32.StdCallLibrary;
import com.sun.jna.win32.W32APITypeMapper;
import java.io.File;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/** Tells whether this is Windows, and declares the calls that JNA does not. */
public final class Windows {
  private Windows() {}

  interface Kernel extends StdCallLibrary {
    Kernel CALLS = load("kernel32", Kernel.class);

    Pointer getCommandLineW();

    boolean setConsoleCtrlHandler(ConsoleHandler handler, boolean add);

    boolean setProcessShutdownParameters(int level, int flags);
  }

  interface User extends StdCallLibrary {
    User CALLS = load("user32", User.class);

    boolean shutdownBlockReasonCreate(WinDef.HWND window, String reason);

    boolean shutdownBlockReasonDestroy(WinDef.HWND window);
  }

  interface ConsoleHandler extends StdCallLibrary.StdCallCallback {
    boolean callback(int event);
  }

  /** Binds an interface whose methods have Windows' names, but with a small first letter. */
  public static <T extends Library> T load(String library, Class<T> calls) {
    FunctionMapper names =
        (from, method) ->
            Character.toUpperCase(method.getName().charAt(0)) + method.getName().substring(1);
    return Native.load(
        library,
        calls,
        Map.of(
            Library.OPTION_FUNCTION_MAPPER,
            names,
            Library.OPTION_TYPE_MAPPER,
            W32APITypeMapper.UNICODE));
  }

  public static boolean isThis() {
    return File.separatorChar == '\\';
  }

  /**
   * The arguments as they were typed. Those that java.exe hands to {@code main} have lost every
   * letter outside the system's code page, and have had wildcards expanded even in a note's text.
   */
  public static String[] arguments(Class<?> main, String[] fromJava) {
    List<String> words =
        Arrays.asList(
            Shell32Util.CommandLineToArgv(Kernel.CALLS.getCommandLineW().getWideString(0)));
    int at = words.indexOf(main.getName());
    return at < 0 ? fromJava : words.subList(at + 1, words.size()).toArray(String[]::new);
  }
}
