#lang racket/base
;; Runs one generator of Redex's own benchmark on one of its bugs, for some seconds, and prints the
;; counterexamples found and the milliseconds taken. Loading is over before the clock starts.
(require racket/cmdline)

(define-values (module generator seconds)
  (command-line #:args (module generator seconds)
                (values module (string->symbol generator) (string->number seconds))))

(define (import submodule name)
  (dynamic-require `(submod (lib ,module) generators ,submodule) name))

(define generate ((import generator 'get-generator)))
(define holds? (import 'check-mod 'check))

(random-seed 1)
(collect-garbage)
(define found 0)
(define start (current-inexact-milliseconds))
(define worker
  (thread (λ () (let loop ()
                  (unless (holds? (generate)) (set! found (add1 found)))
                  (loop)))))
(when (sync/timeout seconds worker) (exit 1))
(printf "~a ~a\n" found (- (current-inexact-milliseconds) start))
