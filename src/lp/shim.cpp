// A C interface to what Clp's own one hides: stopping on request, and probing bound changes from
// one factorisation. No exception leaves this file; after one, the model only reports failure.
//
// Clp can also end the process. These are the calls of abort() and exit() that Clp 1.17.10 and
// CoinUtils 2.11.12 keep in the classes used here, and why none is reached. Assertions are
// compiled out, as clp-src always defines NDEBUG.
//
// - ClpSimplexDual::resetFakeBounds, on a variable between its bounds that has one fake bound.
//   Ill-conditioned LPs do produce such variables, so GuardedMatrix removes the fake bound.
// - CoinFactorization::factorDense, on a dense block of 65,536 rows. Without LAPACK, which clp-src
//   does not use, the threshold for going dense is zero, which means never.
// - CoinMessageHandler::checkSeverity, on a message numbered 9000 or more. Neither library has one.
// - ClpPackedMatrix2, on gaps or zeros in a row. It is built only for Clp's own threads.
// - ClpPrimalColumnSteepest::numberSprintColumns, in a pricing mode above 10. The default is 3.
// - The stubs of ClpMatrixBase, which ClpPackedMatrix overrides or which serve other matrices.
// - ClpModel::gutsOfCopy, on a copy into existing arrays. The model is never assigned to.
// - Functions that neither simplex method calls: checkFlags, checkConsistency, goThru, goBack, the
//   tableau accessors, presolve, ranging, the barrier method, Clp's own branching and its writers.
//
// A crash needs no such call: after restoring a basis, the dual method flags the leaving variable
// even if there is none, and so writes outside its array. GuardedMatrix prevents that too.
//
// This is a reading of one version, and tests on ill-conditioned LPs. It does not rule out other
// faults of memory, nor cover a system Clp (CARGO_CLP_SYSTEM), which may have assertions or LAPACK.

#include <algorithm>
#include <numeric>
#include <vector>

#include "ClpDualRowPivot.hpp"
#include "ClpEventHandler.hpp"
#include "ClpFactorization.hpp"
#include "ClpPackedMatrix.hpp"
#include "ClpSimplexDual.hpp"

namespace {

// In an LP with fewer rows, the bookkeeping of sparse solves costs more than it saves, and so does
// perturbing the costs before there is any sign of stalling.
constexpr int SPARSE_FROM = 2500;
constexpr int PERTURB_AT_ONCE = 50, PERTURB_IF_STALLED = 100;

// Keep in step with `PIVOTS_BETWEEN_STOPS` in mod.rs.
constexpr int PIVOTS_BETWEEN_STOPS = 16;

using Stop = bool (*)(const void *);

struct Interrupt : ClpEventHandler {
  Stop stop;
  const void *context;

  Interrupt(Stop stop, const void *context) : stop(stop), context(context) {}
  ClpEventHandler *clone() const override { return new Interrupt(*this); }
  int event(Event event) override {
    if (event == endOfFactorization && model_->numberRows() < SPARSE_FROM)
      model_->factorization()->sparseThreshold(0);
    const int pivots = model_->numberIterations() + 1;
    const bool due = event == endOfIteration && pivots % PIVOTS_BETWEEN_STOPS == 0;
    return due && stop(context) ? 0 : -1;
  }
};

// The dual method recovers from a numerical failure by restoring a saved basis or by factorising a
// repaired one, and tells the matrix of either. That is the only hook before its unsafe next steps.
struct GuardedMatrix : ClpPackedMatrix {
  explicit GuardedMatrix(const CoinPackedMatrix &matrix) : ClpPackedMatrix(matrix) {}
  ClpMatrixBase *clone() const override { return new GuardedMatrix(*this); }

  int generalExpanded(ClpSimplex *model, int mode, int &number) override {
    constexpr int BASIS_RESTORED = 6, BASIS_FACTORISED = 12;
    if (mode == BASIS_RESTORED || mode == BASIS_FACTORISED) drop_stray_fake_bounds(model);
    // Any variable will do: a flag only keeps it from pivoting for a while.
    if (mode == BASIS_RESTORED && model->algorithm() < 0 && model->sequenceOut() < 0)
      model->setSequenceOut(0);
    return ClpPackedMatrix::generalExpanded(model, mode, number);
  }

  // Restores the true bounds of just those variables on which resetFakeBounds would abort.
  static void drop_stray_fake_bounds(ClpSimplex *model) {
    for (int i = 0; i < model->numberColumns() + model->numberRows(); ++i) {
      const auto status = model->getStatus(i);
      if (status != ClpSimplex::superBasic && status != ClpSimplex::isFree) continue;
      const auto fake = model->getFakeBound(i);
      if (fake == ClpSimplex::lowerFake || fake == ClpSimplex::upperFake)
        static_cast<ClpSimplexDual *>(model)->originalBound(i);
    }
  }
};

// A copy of one of the solver's working arrays, to put back after a probe.
template <class T> struct Saved {
  T *place;
  std::vector<T> copy;

  Saved(T *place, int size) : place(place), copy(place, place + size) {}
  void restore() const { std::copy(copy.begin(), copy.end(), place); }
};

// Bits of Clp's `specialOptions`.
constexpr unsigned NO_MATRIX_CHECKS = 128, IN_BRANCH_AND_BOUND = 1024,
                   SKIP_LAST_FACTORISATION = 2048, SKIP_OPTIMALITY_CHECKS = 4096;

}  // namespace

struct Clp : ClpSimplexDual {
  bool broken = false;

  template <class Action> bool attempt(Action action) {
    try {
      if (!broken) action();
    } catch (...) {
      broken = true;
    }
    return !broken;
  }

  // For each change of a row's bounds in turn, the objective after at most `limit` dual pivots.
  // These are bare pivots: an estimate needs none of the checks that follow a real solve.
  int probe(int count, const int *rows, const double *lower, const double *upper, int limit,
            double cutoff, Stop stop, const void *context, double *objectives) {
    const double objective = objectiveValue_;
    algorithm_ = -1;
    createRim(63, true, 0);
    factorization_->setDefaultValues();
    int pivots = 0;
    if (internalFactorize(0) == 0) {
      double ignored;
      changeBounds(3, nullptr, ignored);
      gutsOfSolution(nullptr, nullptr);
      if (numberRows_ < 2 * SPARSE_FROM) factorization_->sparseThreshold(0);
      ClpFactorization factorization(*factorization_);
      const int fake = numberFake_, size = numberRows_ + numberColumns_;
      const Saved<double> arrays[] = {
          {solution_, size}, {lower_, size}, {upper_, size}, {cost_, size}, {dj_, size},
          {rowLower_, numberRows_}, {rowUpper_, numberRows_}};
      const Saved<unsigned char> status(status_, size);
      const Saved<int> basis(pivotVariable_, numberRows_);
      setMaximumIterations(limit);
      setDualObjectiveLimit(cutoff);
      for (int i = 0; i < count && !stop(context); ++i) {
        rowLower_[rows[i]] = lower_[numberColumns_ + rows[i]] = lower[i];
        rowUpper_[rows[i]] = upper_[numberColumns_ + rows[i]] = upper[i];
        objectiveValue_ = objective;
        const bool feasible = pivot_on();
        const double value = std::inner_product(cost_, cost_ + size, solution_, 0.0);
        objectives[i] = feasible ? std::min(cutoff, value) : cutoff;
        pivots += numberIterations_;
        numberFake_ = fake;
        for (const auto &array : arrays) array.restore();
        status.restore();
        basis.restore();
        setFactorization(factorization);
      }
    }
    deleteRim(1);
    whatsChanged_ &= ~0xffff;
    objectiveValue_ = objective;
    return pivots;
  }

  // Pivots until the first reason to stop. Returns false if the LP looks infeasible.
  bool pivot_on() {
    constexpr int FRESH_WEIGHTS = 5, LOOKS_INFEASIBLE = 1;
    problemStatus_ = -1;
    numberIterations_ = numberChanged_ = 0;
    dualRowPivot_->clearArrays();  // Making fresh weights does not free all of the old ones.
    dualRowPivot_->saveWeights(this, FRESH_WEIGHTS);
    double *no_duals = nullptr;
    const int reason = whileIterating(no_duals, 0);
    for (int i = 0; i < 4; ++i) rowArray_[i]->clear();
    for (int i = 0; i < SHORT_REGION; ++i) columnArray_[i]->clear();
    return reason != LOOKS_INFEASIBLE;
  }
};

extern "C" {

Clp *eulerize_lp_new() {
  try {
    Clp *lp = new Clp;
    lp->setLogLevel(0);
    const CoinBigIndex no_columns[] = {0};
    lp->loadProblem(0, 0, no_columns, nullptr, nullptr, nullptr, nullptr, nullptr, nullptr, nullptr);
    lp->replaceMatrix(new GuardedMatrix(*lp->matrix()), true);
    lp->scaling(0);  // The entries are small integers.
    lp->setSpecialOptions(NO_MATRIX_CHECKS | IN_BRANCH_AND_BOUND | SKIP_LAST_FACTORISATION |
                          SKIP_OPTIMALITY_CHECKS);
    return lp;
  } catch (...) {
    return nullptr;
  }
}

void eulerize_lp_free(Clp *lp) { delete lp; }

void eulerize_lp_add_rows(Clp *lp, int count, const double *lower, const double *upper,
                          const int *starts, const int *columns, const double *entries) {
  lp->attempt([&] {
    lp->addRows(count, lower, upper, starts, columns, entries);
    for (int row = lp->numberRows() - count; row < lp->numberRows(); ++row)
      lp->setRowStatus(row, ClpSimplex::basic);
  });
}

void eulerize_lp_add_columns(Clp *lp, int count, const double *lower, const double *upper,
                             const double *costs, const int *starts, const int *rows,
                             const double *entries) {
  lp->attempt([&] {
    lp->addColumns(count, lower, upper, costs, starts, rows, entries);
    for (int column = lp->numberColumns() - count; column < lp->numberColumns(); ++column)
      lp->setColumnStatus(column, ClpSimplex::atLowerBound);
  });
}

void eulerize_lp_delete_rows(Clp *lp, int count, const int *rows) {
  lp->attempt([&] { lp->deleteRows(count, rows); });
}

void eulerize_lp_delete_columns(Clp *lp, int count, const int *columns) {
  lp->attempt([&] { lp->deleteColumns(count, columns); });
}

void eulerize_lp_set_column_bounds(Clp *lp, int column, double lower, double upper) {
  lp->attempt([&] { lp->setColumnBounds(column, lower, upper); });
}

int eulerize_lp_entries(Clp *lp) { return lp->broken ? 0 : lp->getNumElements(); }

// Takes a status for each column, then for each row.
void eulerize_lp_set_basis(Clp *lp, const unsigned char *status) {
  lp->attempt([&] { lp->copyinStatus(status); });
}

bool eulerize_lp_get_basis(Clp *lp, unsigned char *status) {
  return lp->attempt([&] {
    for (int i = 0; i < lp->numberColumns() + lp->numberRows(); ++i) status[i] = lp->getStatus(i);
  });
}

// Returns Clp's status, or -1 after a failure.
int eulerize_lp_solve(Clp *lp, bool primal, double cutoff, Stop stop, const void *context,
                      double *objective, int *pivots, double *values, double *reduced_costs,
                      double *activities, double *duals) {
  bool solved = lp->attempt([&] {
    const Interrupt interrupt(stop, context);
    const ClpEventHandler none;
    lp->passInEventHandler(&interrupt);
    lp->setMaximumIterations(COIN_INT_MAX);
    lp->setFactorizationFrequency(std::min(150 + lp->numberRows() / 30, 3000));
    lp->setDualObjectiveLimit(cutoff);
    lp->setPerturbation(lp->numberRows() < SPARSE_FROM ? PERTURB_IF_STALLED : PERTURB_AT_ONCE);
    primal ? lp->ClpSimplex::primal() : lp->ClpSimplex::dual();
    lp->passInEventHandler(&none);
    *objective = lp->objectiveValue();
    *pivots = lp->numberIterations();
    std::copy_n(lp->primalColumnSolution(), lp->numberColumns(), values);
    std::copy_n(lp->dualColumnSolution(), lp->numberColumns(), reduced_costs);
    std::copy_n(lp->primalRowSolution(), lp->numberRows(), activities);
    std::copy_n(lp->dualRowSolution(), lp->numberRows(), duals);
  });
  return solved ? lp->status() : -1;
}

// Returns the number of pivots.
int eulerize_lp_probe(Clp *lp, int count, const int *rows, const double *lower,
                      const double *upper, int limit, double cutoff, Stop stop,
                      const void *context, double *objectives) {
  int pivots = 0;
  lp->attempt([&] {
    pivots = lp->probe(count, rows, lower, upper, limit, cutoff, stop, context, objectives);
  });
  return pivots;
}
}
