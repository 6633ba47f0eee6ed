import math
import pickle
import shutil

import numpy as np
import pandas as pd
import pytest
from pytest import approx

import gramshare


@pytest.fixture(scope="module")
def fit(sites):
    formula = "died ~ age + sex + stage"
    return gramshare.glm(formula, sites, family="binomial", draws=100)


def test_a_linear_model_is_that_of_the_gram_matrix(sites, tmp_path):
    north = sites[0]
    gramshare.command(
        "export", north.file, "--dir", str(tmp_path), "--home", north.home
    )
    gram = pd.read_csv(tmp_path / "gram.csv", index_col=0)
    x = ["(Intercept)", "age", "sexmale"]

    params = gramshare.glm("days ~ age + sex", north).params

    assert list(params.index) == x
    assert list(params) == approx(
        np.linalg.solve(gram.loc[x, x], gram.loc[x, "days"])
    )


@pytest.mark.filterwarnings("ignore")
def test_the_naive_estimator_is_statsmodels_on_the_sample(sites):
    sm = pytest.importorskip("statsmodels.api")
    rows = sites[0].sample().assign(y=lambda r: 1.0 * (r["died"] == "yes"))
    family = sm.families.Binomial()
    model = sm.GLM.from_formula("y ~ stage + age", rows, family=family)
    own = model.fit(model.fit().params)  # Its errors lag a step behind.

    naive = gramshare.glm(
        "died ~ stage + age", sites[0], family, estimator="naive"
    )

    for name in "params", "bse", "tvalues", "pvalues":
        assert list(getattr(naive, name)) == approx(list(getattr(own, name)))
    assert naive.conf_int(0.1).values == approx(own.conf_int(0.1).values)
    assert naive.cov_params().values == approx(own.cov_params().values, 1e-5)
    limits = ["mean", "mean_se", "mean_ci_lower", "mean_ci_upper"]
    assert naive.get_prediction(rows[:5]).summary_frame()[limits].values \
        == approx(own.get_prediction(rows[:5]).summary_frame()[limits].values)


def test_a_prediction_uses_its_sites_intercept(fit):
    people = pd.DataFrame({
        "age": [70, math.nan], "sex": "male", "stage": "I", "site": "south",
    }, index=["a", "b"])
    b = fit.params
    eta = b["(Intercept)"] + 70 * b["age"] + b["sexmale"] + b["south"]

    assert dict(pickle.loads(pickle.dumps(fit)).predict(people)) == approx(
        {"a": 1 / (1 + math.exp(-eta)), "b": math.nan}, nan_ok=True
    )
    with pytest.raises(gramshare.GramshareError, match="column 'site'"):
        fit.predict(people.drop(columns="site"))


def test_statsmodels_ways_of_asking_are_understood(fit, sites):
    person = {"age": 70, "sex": "male", "stage": "I", "site": "south"}
    expected = fit.predict(pd.DataFrame([person]))[0]
    difference = fit.params["stageIII"] - fit.params["stageII"]
    tests = fit.t_test(["stageIII = stageII", "stageIII - stageII = 0"])

    assert fit.predict(person)[0] == expected
    assert fit.predict(pd.Series(person)).iloc[0] == expected
    assert list(tests["coef"]) == approx([difference] * 2)
    with pytest.raises(gramshare.GramshareError, match=r"write log\(\)"):
        gramshare.glm("days ~ np.log(age)", sites)


def test_terms_and_contrasts_are_tested(fit):
    terms = ["stageII", "stageIII"]
    b, v = fit.params[terms], fit.cov_params().loc[terms, terms]
    wald = b @ np.linalg.solve(v, b)

    assert fit.wald_test_terms()["statistic"]["stage"] == approx(wald)
    assert fit.drop1()["statistic"]["stage"] == approx(wald, rel=0.1)
    assert list(fit.t_test("stageIII - stageII")["coef"]) == approx(
        [b["stageIII"] - b["stageII"]]
    )


def test_the_summary_and_the_report_hold_the_fit(fit, tmp_path):
    fit.report(tmp_path / "fit.html")

    assert "Odds ratio" in (tmp_path / "fit.html").read_text()
    assert "Synthesis" in str(fit.summary())
    assert f"<td>{fit.params['age']:.4g}</td>" in fit.summary()._repr_html_()
    assert "P&gt;|z|" in fit._repr_html_()


def test_subsets_and_imputations_are_fitted(sites, releases):
    formula = "Surv(days, died) ~ age"
    women = gramshare.coxph(formula, sites, subset='sex == "female"')
    imputed = gramshare.coxph(formula + " + marker", releases["west"])

    assert women.nobs == 771 + 412
    assert imputed.summary().table["fmi"]["marker"] > 0.02


def test_errors_and_warnings_have_reasons(sites):
    with pytest.raises(gramshare.GramshareError) as error:
        gramshare.glm("died ~ agee", sites, "binomial")
    with pytest.warns(gramshare.GramshareWarning) as caught:
        gramshare.glm("days ~ age + (1 | site)", sites)

    copy = pickle.loads(pickle.dumps(error.value))
    assert (copy.reason, copy.fields) == ("unknown-column", {"column": "agee"})
    assert caught[0].message.reason == "few-sites"
    assert caught[0].filename == __file__


def test_a_study_runs_by_a_relative_path(sites, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    shutil.copy(sites[0].file, "nörth.gsr")
    (tmp_path / "cohort.yaml").write_text(
        "version: 1\nstudy: cohort\n"
        "sites: [{node: north, dataset: cohort, file: nörth.gsr}]\n"
        "models: [{name: main, formula: died ~ age, family: binomial}]\n",
        encoding="utf-8",
    )

    main = gramshare.study("cohort.yaml", home=sites[0].home)["main"]

    stored = pd.read_csv("cohort-results/results/main.csv")
    assert list(main.conf_int(0.05)[0]) == approx(list(stored["conf_low"]))
    assert "Study cohort verifies." in gramshare.audit("cohort-results")
