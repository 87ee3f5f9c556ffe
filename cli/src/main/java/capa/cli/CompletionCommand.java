package capa.cli;

import picocli.AutoComplete;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** Prints the script that completes capa's commands and options. */
@Command(
    name = "completion",
    header = "Print the completion script for bash and zsh.",
    footer = {"%nExample:", "  source <(capa completion)"})
final class CompletionCommand implements Runnable {
  @Spec private CommandSpec command;

  @Override
  public void run() {
    command.commandLine().getOut().println(AutoComplete.bash("capa", Main.commandLine()));
  }
}
