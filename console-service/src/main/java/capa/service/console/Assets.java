package capa.service.console;

import io.vertx.core.buffer.Buffer;
import io.vertx.ext.web.Router;
import io.vertx.ext.web.RoutingContext;
import java.io.IOException;
import java.io.InputStream;
import java.util.Map;

/** The page and the API's description. They hold no user's data, and need no token. */
final class Assets {
  private static final Map<String, String> TYPES =
      Map.of(
          "html",
          "text/html",
          "js",
          "text/javascript",
          "css",
          "text/css",
          "svg",
          "image/svg+xml",
          "json",
          "application/json",
          "yaml",
          "application/yaml",
          "csv",
          "text/csv",
          "npz",
          "application/zip");

  private Assets() {}

  static void mount(Router router) {
    router
        .get("/")
        .handler(RequestJobs.waiting(context -> send(context, "console/page/index.html")));
    router
        .get("/openapi.yaml")
        .handler(RequestJobs.waiting(context -> send(context, "console/openapi.yaml")));
    // The patterns leave no way to name a resource outside these folders.
    router
        .getWithRegex("/page/([a-z/-]+\\.(?:js|css|svg|json|csv|npz))")
        .handler(
            RequestJobs.waiting(
                context -> send(context, "console/page/" + context.pathParam("param0"))));
    router
        .getWithRegex("/schemas/([a-z-]+\\.schema\\.json)")
        .handler(
            RequestJobs.waiting(
                context -> send(context, "schemas/" + context.pathParam("param0"))));
  }

  private static void send(RoutingContext context, String name) throws IOException {
    try (InputStream in = Assets.class.getResourceAsStream("/capa/" + name)) {
      if (in == null) {
        context.next();
        return;
      }
      String type = TYPES.get(name.substring(name.lastIndexOf('.') + 1));
      context
          .response()
          .putHeader("Content-Type", name.endsWith(".npz") ? type : type + "; charset=utf-8")
          .putHeader(
              "Content-Security-Policy",
              "default-src 'self'; img-src 'self' data: blob:; base-uri 'none'; form-action 'none'; frame-ancestors 'none'")
          .putHeader("X-Content-Type-Options", "nosniff")
          .putHeader("Cache-Control", "no-cache")
          .end(Buffer.buffer(in.readAllBytes()));
    }
  }
}
