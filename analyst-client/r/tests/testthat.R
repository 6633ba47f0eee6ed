testthat::test_check("gramshare")
