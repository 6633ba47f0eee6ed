north <- gs_example()$north
slope <- function(...) coef(gs_glm(died ~ age, binomial, north, ...))[["age"]]
expected <- slope()

test_that("one process serves every call, and is restarted if it dies", {
  first <- session$process
  slope()
  expect_identical(session$process, first)

  first$kill()
  expect_equal(slope(), expected)
})

test_that("an interrupt ends the work, and the next call has its own answer", {
  skip_on_os("windows")
  busy <- session$process
  system(paste("sleep 0.5 && kill -INT", Sys.getpid()), wait = FALSE)
  slow <- function() {
    repeat gs_glm(died ~ age + stage, binomial("probit"), north, draws = 1e5)
  }

  expect_true(tryCatch(slow(), interrupt = function(condition) TRUE))
  expect_false(busy$is_alive())
  expect_equal(slope(), expected)
})

test_that("a forked R has a client of its own", {
  skip_on_os("windows")
  slopes <- parallel::mclapply(1:2, function(seed) slope(seed = seed),
                               mc.cores = 2)

  expect_equal(unlist(slopes), rep(expected, 2))
  expect_equal(slope(), expected)
})

test_that("a Java that is absent, or does not start, is named", {
  with_variable <- function(name, value) {
    before <- Sys.getenv(name)
    on.exit(do.call(Sys.setenv, setNames(list(before), name)))
    do.call(Sys.setenv, setNames(list(value), name))
    slope()
  }

  expect_error(with_variable("JAVA_HOME", tempdir()),
               class = "gramshare_no_java")
  expect_error(with_variable("JAVA_OPTS", "-Xmx1k"), "heap",
               class = "gramshare_client_ended")
  expect_equal(slope(), expected)
})
