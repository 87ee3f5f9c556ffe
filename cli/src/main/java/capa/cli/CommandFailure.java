package capa.cli;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.NoSuchFileException;

/** Ends a command with status 1 and a message for the user, without a stack trace. */
public final class CommandFailure extends RuntimeException {
  private static final long serialVersionUID = 1L;

  public CommandFailure(String message) {
    super(message);
  }

  /** An I/O error in words; some of them have only a file's name as their message. */
  public static String describe(IOException error) {
    if (error instanceof NoSuchFileException) {
      return error.getMessage() + ": no such file or directory";
    } else if (error instanceof AccessDeniedException) {
      return error.getMessage() + ": permission denied";
    } else if (error instanceof FileAlreadyExistsException) {
      return error.getMessage() + ": a file is in the way";
    }
    return String.valueOf(error.getMessage());
  }
}
