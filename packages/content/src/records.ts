import { fitsAny } from './glob.ts';

/** Post types and taxonomies in which plugins keep what visitors send, buy or do, and their own logs and queues. */
const RECORDS = [
  ...['shop_order*', 'shop_subscription', 'shop_webhook', 'wc_push_token', 'wc_booking', 'wc_user_membership'],
  ...['edd_payment', 'edd_log*', 'give_payment', 'give_log*', 'jp_pay_order', 'llms_order', 'llms_transaction'],
  ...['tribe_*_attendee*', 'tec_tc_attendee', 'tec_tc_order', 'tribe_tpp_orders', 'rtb-booking', 'mphb_booking'],
  ...['flamingo_*', 'feedback', 'nf_sub', 'wpforms_log*', 'metform-entry', 'elementor_cf_db', 'af_entry'],
  ...['awsm_job_application', 'job_application', 'postman_sent_mail', 'wp_log*', 'scheduled-action', 'action-group'],
];

/** Post types that have no pages of their own, and that editors make all the same. */
const UNSEEN_CONTENT = [
  ...['shop_coupon', 'wpcf7_contact_form', 'wpforms', 'jetpack_form', 'mc4wp-form', 'tablepress_table'],
  ...['kadence_*', 'et_pb_layout', 'et_*_layout', 'et_template', 'et_theme_builder', 'fl-builder-template'],
];

/** Whether a type holds a live site's own records, which are never content. */
export const holdsRecords = (type: string): boolean => fitsAny(RECORDS, type);

export const isUnseenContent = (type: string): boolean => fitsAny(UNSEEN_CONTENT, type);

/** Meta in which plugins note what visitors did with a piece of content, by post type. */
export const VISITORS_META: Record<string, string[]> = {
  shop_coupon: ['_used_by', 'usage_count', '_coupon_held_*', '_maybe_used_by_*'],
  wpcf7_contact_form: ['_flamingo'],
};
