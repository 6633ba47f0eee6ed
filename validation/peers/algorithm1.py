"""Logistic regression by Keret and Shojaie's Algorithm 1, in plain numpy.

Usage: algorithm1.py DIR
DIR is from 'gramshare export', and the outcome is its last column.
"""
import sys

import numpy as np
import pandas as pd
from numpy.typing import NDArray

Array = NDArray[np.float64]

DRAWS = 1000
folder = sys.argv[1]
gram = pd.read_csv(f"{folder}/gram.csv", index_col=0).to_numpy()
sample = pd.read_csv(f"{folder}/sample.csv").to_numpy(float)
n, m, p = gram[0, 0], len(sample), len(gram) - 1
G, t = gram[:p, :p] / n, gram[:p, p] / n
theta = np.linalg.solve(G, t)


def mean(eta: Array) -> Array:
    return 1 / (1 + np.exp(-eta))


def recolour(X: Array, target: Array) -> Array:
    own = np.linalg.cholesky(X.T @ X / m).T
    return X @ np.linalg.solve(own, np.linalg.cholesky(target).T)


X = recolour(np.column_stack([np.ones(m), sample[:, :-1]]), G)
beta = np.zeros(p)
for _ in range(50):
    mu = mean(X @ beta)
    J = (X.T * (mu * (1 - mu))) @ X / m
    step = np.linalg.solve(J, t - X.T @ mu / m)
    beta += step
    if np.abs(step).max() < 1e-10:
        break

rng = np.random.default_rng(1)
centre = G[0, 1:]
root = np.linalg.cholesky(G[1:, 1:] - np.outer(centre, centre))
score_root = np.linalg.cholesky(J / n)
psi = np.empty((DRAWS, p))
for b in range(DRAWS):
    u = score_root @ rng.standard_normal(p)
    beta_b = beta + np.linalg.solve(J, u)
    theta_b = theta + np.linalg.solve(G, u)
    shift = root @ rng.standard_normal(p - 1) / np.sqrt(n)
    centre_b = np.r_[1, centre + shift]
    bartlett = np.tril(rng.standard_normal((p - 1, p - 1)), -1)
    np.fill_diagonal(bartlett, np.sqrt(rng.chisquare(n - np.arange(p - 1))))
    G_b = np.outer(centre_b, centre_b)
    G_b[1:, 1:] += (root @ bartlett) @ (root @ bartlett).T / n
    X_b = recolour(X[rng.integers(m, size=m)], G_b)
    psi[b] = G_b @ theta_b - X_b.T @ mean(X_b @ beta_b) / m

bread = np.linalg.inv(J)
errors = np.sqrt(np.diag(bread @ (J / n + np.cov(psi.T)) @ bread))
print(np.column_stack([beta, errors]))
