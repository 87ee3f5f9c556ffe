package capa.service.console;

import io.smallrye.config.ConfigMapping;
import io.smallrye.config.WithDefault;
import java.util.Optional;

/** What an operator can set, as {@code capa.console.*} or {@code CAPA_CONSOLE_*}. */
@ConfigMapping(prefix = "capa.console")
public interface ConsoleSettings {
  /** The secret that every API request must then bear. */
  Optional<String> token();

  /** The OpenID Connect provider whose access tokens are taken. */
  Optional<String> oidcIssuer();

  /** The audience that those tokens must name. */
  Optional<String> oidcAudience();

  /** Requests a second from one address; twice as many may come at once. */
  @WithDefault("100")
  int rate();

  /** How many of the newest reports, and of the newest tracks, can be looked up. */
  @WithDefault("200000")
  int indexSize();
}
