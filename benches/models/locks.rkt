#lang racket
;; `locks.rs` in Redex. Usage: racket locks.rkt ROUNDS
;; Prints the number of states, and the seconds that `apply-reduction-relation*` takes.
(require redex/reduction-semantics)

(define-language Locks
  (e ::= n (read x) (write x e) (add e e) (seq e e) (acquire x) (release x) (repeat n e))
  (n ::= natural)
  (x ::= variable-not-otherwise-mentioned)
  (E ::= hole (write x E) (add E e) (add n E) (seq E e))
  ;; The other threads, the locks and the store are `any`, which spares Redex from parsing them.
  (P ::= (any ... E any ...)))

(define step
  (reduction-relation
   Locks
   (--> (any_h any_s (in-hole P (read x)))
        (any_h any_s (in-hole P ,(hash-ref (term any_s) (term x)))))
   (--> (any_h any_s (in-hole P (write x n)))
        (any_h ,(hash-set (term any_s) (term x) (term n)) (in-hole P n)))
   (--> (any_h any_s (in-hole P (add n_1 n_2)))
        (any_h any_s (in-hole P ,(+ (term n_1) (term n_2)))))
   (--> (any_h any_s (in-hole P (seq n e)))
        (any_h any_s (in-hole P e)))
   (--> (any_h any_s (in-hole P (acquire x)))
        (,(cons (term x) (term any_h)) any_s (in-hole P 0))
        (side-condition (not (memq (term x) (term any_h)))))
   (--> (any_h any_s (in-hole P (release x)))
        (,(remq (term x) (term any_h)) any_s (in-hole P 0))
        (side-condition (memq (term x) (term any_h))))
   (--> (any_h any_s (in-hole P (repeat n e)))
        (any_h any_s (in-hole P (seq e (repeat ,(sub1 (term n)) e))))
        (side-condition (positive? (term n))))
   (--> (any_h any_s (in-hole P (repeat 0 e)))
        (any_h any_s (in-hole P 0)))))

(define/contract (counters rounds)
  (-> natural? list?)
  (define thread (term (repeat ,rounds (seq (acquire l) (seq (write c (add (read c) 1)) (release l))))))
  (list '() (hash 'c 0) (list thread thread)))

;; Gives the final states, and calls `visit` on each state. Without the cache of visited states,
;; Redex would follow every interleaving separately.
(define/contract (explore start visit)
  (-> list? (-> any/c any) list?)
  (apply-reduction-relation* step start #:cache-all? #t #:stop-when (λ (state) (visit state) #f)))

(module+ main
  (define rounds (string->number (vector-ref (current-command-line-arguments) 0)))
  ;; One run counts the states, and a second is timed, with none of the first's matches cached.
  (define states (mutable-set))
  (void (parameterize ([caching-enabled? #f])
          (explore (counters rounds) (λ (state) (set-add! states state)))))
  (collect-garbage)
  (define-values (results cpu real gc) (time-apply explore (list (counters rounds) void)))
  (unless (equal? results `(((() ,(hash 'c (* 2 rounds)) (0 0)))))
    (error 'locks "unexpected final states: ~s" results))
  (printf "~a ~a\n" (set-count states) (/ real 1000.0)))
