package dev.slackline.server.testing;

import static org.assertj.core.api.Assertions.assertThat;

import dev.slackline.engines.format.text.SourceFile;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.Base64;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import java.util.logging.Level;
import org.openqa.selenium.By;
import org.openqa.selenium.WebDriverException;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.logging.LogEntry;
import org.openqa.selenium.logging.LogType;
import org.openqa.selenium.logging.LoggingPreferences;
import org.openqa.selenium.remote.RemoteWebDriver;

/** A headless browser, from the programs {@code chromium} and {@code chromedriver}. Tests see only what a user would. */
public final class Chromium implements AutoCloseable {
    private static final Duration PATIENCE = Duration.ofSeconds(Long.getLong("patience", 60));

    public final RemoteWebDriver driver;
    private final ChromeDriverService service;

    public Chromium(Path downloads) throws IOException {
        Programs.require("chromium");
        Programs.require("chromedriver");
        LoggingPreferences logs = new LoggingPreferences();
        logs.enable(LogType.BROWSER, Level.WARNING);
        ChromeOptions options = new ChromeOptions()
                .setBinary(onPath("chromium"))
                // Its sandbox refuses to start for root, which containers run as.
                .addArguments(
                        "--headless",
                        "--no-sandbox",
                        "--disable-dev-shm-usage",
                        "--disable-gpu",
                        "--window-size=1400,1000")
                .addArguments("--disable-background-networking", "--disable-component-update", "--no-proxy-server")
                .setExperimentalOption("prefs", Map.of("download.default_directory", downloads.toString()));
        options.setCapability(ChromeOptions.LOGGING_PREFS, logs);
        service = new ChromeDriverService.Builder()
                .usingDriverExecutable(onPath("chromedriver"))
                .build();
        service.start();
        driver = new RemoteWebDriver(service.getUrl(), options, false);
    }

    private static File onPath(String program) {
        return Arrays.stream(System.getenv("PATH").split(File.pathSeparator, -1))
                .map(folder -> new File(folder, program))
                .filter(File::canExecute)
                .findFirst()
                .orElseThrow();
    }

    /** Tries until it passes, since the page follows the server a moment behind. */
    public void soon(Runnable check) {
        long deadline = System.nanoTime() + PATIENCE.toNanos();
        while (true) {
            try {
                check.run();
                return;
            } catch (AssertionError | WebDriverException e) {
                if (System.nanoTime() - deadline > 0) {
                    throw new AssertionError(
                            e.getMessage() + "\nThe page says:\n" + text("body") + "\n" + complaints(), e);
                }
                LockSupport.parkNanos(50_000_000);
            }
        }
    }

    /** What is visible of each match, with any run of white space as one space. */
    public List<String> texts(String selector) {
        Object found = driver.executeScript(
                "return [...document.querySelectorAll(arguments[0])].filter(node => node.checkVisibility()).map(node => node.innerText)",
                selector);
        return ((List<?>) found)
                .stream()
                        .map(text -> text.toString().strip().replaceAll("\\s+", " "))
                        .toList();
    }

    public String text(String selector) {
        return String.join("\n", texts(selector));
    }

    public void awaitText(String selector, String... parts) {
        soon(() -> assertThat(text(selector)).contains(parts));
    }

    public WebElement find(String selector) {
        soon(() -> driver.findElement(By.cssSelector(selector)));
        return driver.findElement(By.cssSelector(selector));
    }

    /** Clicks the last button or link that starts with these words and can be used. */
    public void press(String words) {
        soon(() -> {
            Object control = driver.executeScript(
                    "return [...document.querySelectorAll('button, a')].findLast(node => node.checkVisibility() && !node.disabled && node.innerText.startsWith(arguments[0]))",
                    words);
            assertThat(control).as(words).isNotNull();
            ((WebElement) control).click();
        });
    }

    /** As from a file manager. */
    public void drop(List<SourceFile> files) throws IOException {
        Map<String, String> contents = new LinkedHashMap<>();
        for (SourceFile file : files) {
            try (InputStream in = file.content().open()) {
                contents.put(file.name(), Base64.getEncoder().encodeToString(in.readAllBytes()));
            }
        }
        driver.executeScript("""
                const dataTransfer = new DataTransfer();
                for (const [name, bytes] of Object.entries(arguments[0])) {
                  dataTransfer.items.add(new File([Uint8Array.from(atob(bytes), (c) => c.charCodeAt(0))], name));
                }
                document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
                """, contents);
    }

    /** Script errors and breaches of the content policy since the last call, without the failed calls that tests provoke. */
    public List<String> complaints() {
        return driver.manage().logs().get(LogType.BROWSER).getAll().stream()
                .map(LogEntry::getMessage)
                .filter(message -> !message.matches(
                        "(?s).*(Failed to load resource|WebSocket connection to|willReadFrequently).*"))
                .toList();
    }

    @Override
    public void close() {
        try (service) {
            driver.quit();
        }
    }
}
