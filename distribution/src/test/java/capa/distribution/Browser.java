package capa.distribution;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Assumptions;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.logging.LogEntry;

/** Headless Chromium, looking at the view that is shown. */
final class Browser implements AutoCloseable {
  private static final String SHOWN = "main > :not([hidden]) ";

  final ChromeDriver driver;
  private final Path downloads;

  Browser(Path downloads) {
    this.downloads = downloads;
    ChromeOptions options = new ChromeOptions().setBinary(onPath("chromium", "chromium-browser"));
    options.addArguments(
        "--headless",
        "--disable-gpu",
        "--disable-quic",
        "--no-first-run",
        "--disable-background-networking",
        "--disable-component-update",
        "--disable-sync",
        "--disable-dev-shm-usage",
        "--window-size=1440,1100");
    if (System.getProperty("user.name").equals("root")) {
      options.addArguments("--no-sandbox");
    }
    options.setExperimentalOption(
        "prefs",
        Map.of(
            "download.default_directory",
            downloads.toString(),
            "profile.default_content_setting_values.automatic_downloads",
            1));
    options.setCapability("goog:loggingPrefs", Map.of("browser", "WARNING"));
    driver =
        new ChromeDriver(
            new ChromeDriverService.Builder().usingDriverExecutable(onPath("chromedriver")).build(),
            options);
    driver.manage().timeouts().implicitlyWait(Duration.ofSeconds(60));
  }

  /** Skips the test, or with {@code -Dcapa.browser.required} fails it, if there is no browser. */
  static void require() {
    boolean found =
        onPath("chromium", "chromium-browser") != null && onPath("chromedriver") != null;
    String reason = "The browser tests need chromium and chromedriver on PATH.";
    if (!found) {
      System.err.println("SKIPPED: " + reason);
    }
    assertThat(found || !Boolean.getBoolean("capa.browser.required")).as(reason).isTrue();
    Assumptions.assumeTrue(found, reason);
  }

  /** Loads a page anew, even if only its fragment differs. */
  void load(String url) {
    driver.get("about:blank");
    driver.get(url);
  }

  void resize(int width, int height) {
    driver.executeCdpCommand(
        "Emulation.setDeviceMetricsOverride",
        Map.of("width", width, "height", height, "deviceScaleFactor", 1, "mobile", false));
  }

  void restoreSize() {
    driver.executeCdpCommand("Emulation.clearDeviceMetricsOverride", Map.of());
  }

  void unfold(String group) {
    find("[data-group=" + group + "]:not([open]) summary").click();
  }

  void choose(String select, String value) {
    find(select + " option[value='" + value + "']").click();
  }

  /** WebDriver cannot drag from the desktop, so an input of its own fetches the files. */
  void drop(String selector, Path... files) {
    WebElement target = find(selector);
    WebElement input =
        (WebElement)
            driver.executeScript(
                "return document.body.appendChild(Object.assign(document.createElement('input'),"
                    + " {type: 'file', multiple: true}))");
    input.sendKeys(String.join("\n", Stream.of(files).map(Path::toString).toList()));
    driver.executeScript(
        """
        const [target, input, dataTransfer] = [...arguments, new DataTransfer()];
        [...input.files].forEach((file) => dataTransfer.items.add(file));
        input.remove();
        target.dispatchEvent(new DragEvent('drop', {dataTransfer, bubbles: true, cancelable: true}));
        """,
        target,
        input);
  }

  WebElement find(String selector) {
    return driver.findElement(By.cssSelector(SHOWN + selector));
  }

  /** Read in one step, since the page replaces its results as they change. */
  String read(String selector, String property) {
    return (String)
        driver.executeScript(
            "return [...document.querySelectorAll(arguments[0])].map(e => e."
                + property
                + ").join('\\n')",
            SHOWN + selector);
  }

  void awaitText(String selector, String text) throws Exception {
    Installation.await(
        text + " in " + selector, () -> read(selector, "textContent").contains(text));
  }

  void press(String label) {
    driver
        .findElement(
            By.xpath(
                "//main/*[not(@hidden)]//button[.='" + label + "' or @aria-label='" + label + "']"))
        .click();
  }

  void type(String selector, String text) {
    find(selector).sendKeys(Keys.chord(Keys.CONTROL, "a"), text);
  }

  void show(String view) {
    driver.findElement(By.linkText(view)).click();
    driver.findElement(By.cssSelector("#" + view.toLowerCase(Locale.ROOT) + "-view:not([hidden])"));
  }

  String downloaded(String name) throws Exception {
    Installation.await(name, () -> downloads.resolve(name).toFile().length() > 0);
    String content = Files.readString(downloads.resolve(name));
    // Or the next download of that name would be given another.
    Files.delete(downloads.resolve(name));
    return content;
  }

  /** The console's errors and warnings since the last call. */
  List<String> complaints() {
    return driver.manage().logs().get("browser").getAll().stream()
        .map(LogEntry::getMessage)
        .toList();
  }

  @Override
  public void close() {
    driver.quit();
  }

  private static File onPath(String... names) {
    return Stream.of(System.getenv("PATH").split(File.pathSeparator))
        .flatMap(folder -> Stream.of(names).map(name -> new File(folder, name)))
        .filter(File::canExecute)
        .findFirst()
        .orElse(null);
  }
}
