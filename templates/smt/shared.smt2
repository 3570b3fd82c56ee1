; {{ id }}
; `unsat` means that it holds. `$` marks a name from the calculus, and `?` a variable.
(set-logic ALL)
{% for (title, text) in sections %}{% if !text.is_empty() %}
;; {{ title }}

{{ text.trim_end() }}
{% endif %}{% endfor %}
