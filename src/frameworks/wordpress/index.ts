import { exactly } from '../../base/word-tables.js';
import type { Boundary } from '../../graph/boundary.js';
import type { Framework } from '../../guards/framework.js';
import { encodingGuard } from '../../guards/patterns/encoding.js';

const ENCODERS = ['wp_json_encode()', 'wp_send_json()', 'wp_send_json_success()', 'wp_send_json_error()'];
const STORED = String.raw`(?:(?:site_|network_)?(?:option|transient)|(?:post|user|term|comment)_meta|metadata|theme_mod)`;

/** Any plugin may listen to a hook, and may get what another's callback returns. */
const BOUNDARIES: Boundary[] = [
  { calls: /^(?:do_action|apply_filters)\w*\(\)$/, role: 'unread' },
  {
    calls: exactly(
      'add_action() add_filter() add_shortcode() register_rest_route() register_rest_field() register_(?:de)?activation_hook() add_(?:sub)?menu_page() add_meta_box()',
    ),
    role: 'registers',
  },
  { calls: exactly('remove_action() remove_filter() has_action() has_filter() is_wp_error()'), role: 'ignores' },
  { calls: exactly(`(?:add|update|set)_${STORED}() wp_cache_(?:add|set|replace)()`), role: 'stores', into: 'options' },
  { calls: exactly(`get_${STORED}() wp_cache_get()`), role: 'passes', gives: 'mixed', from: 'options' },
  { calls: exactly('rest_ensure_response() wp_localize_script()'), role: 'passes', encodes: true },
  { names: /^WP_(?:REST|HTTP)_Response$/, role: 'keeps', encodes: true },
  { calls: exactly(ENCODERS.join(' ')), role: 'ignores' },
];

export const wordpress: Framework = {
  name: 'WordPress',
  boundaries: () => BOUNDARIES,
  guards: [encodingGuard({ calls: ENCODERS })],
};
