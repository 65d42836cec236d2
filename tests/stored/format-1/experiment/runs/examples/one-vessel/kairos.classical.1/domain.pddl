; Liner shipping fleet repositioning as classical planning with action costs.
; An action is one vessel's whole passage from a call to a slot, at its cheapest speeds. Its name
; gives the vessel, the call, what it takes on the way, and the slot. Slots are filled in order.
; Written by linerplan.
(define (domain lsfrp-classical)
  (:requirements :strips :typing :action-costs)

  (:types vessel slot)

  (:constants
    petrel - vessel
    esalg-120 esalg-288 end-of-horizon - slot)

  (:predicates
    (block-phase-in-start)
    (on-init-service ?vessel - vessel)
    (phased-in ?vessel - vessel)
    (phasein-week-open ?slot - slot))

  (:functions (total-cost) - number)

  (:action start-service_esalg-120
    :parameters ()
    :precondition (and (block-phase-in-start))
    :effect (and (not (block-phase-in-start)) (phasein-week-open esalg-120)))

  (:action start-service_esalg-288
    :parameters ()
    :precondition (and (block-phase-in-start))
    :effect (and (not (block-phase-in-start)) (phasein-week-open esalg-288)))

  (:action sail_petrel_nlrtm-at-24_esalg-120
    :parameters ()
    :precondition (and
      (on-init-service petrel) (phasein-week-open esalg-120))
    :effect (and
      (increase (total-cost) 76400)
      (not (on-init-service petrel)) (phased-in petrel)
      (not (phasein-week-open esalg-120)) (phasein-week-open esalg-288)))

  (:action sail_petrel_frleh-at-60_esalg-288
    :parameters ()
    :precondition (and
      (on-init-service petrel) (phasein-week-open esalg-288))
    :effect (and
      (increase (total-cost) 79200)
      (not (on-init-service petrel)) (phased-in petrel)
      (not (phasein-week-open esalg-288)) (phasein-week-open end-of-horizon)))
)
