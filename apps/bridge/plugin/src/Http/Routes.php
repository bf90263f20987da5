<?php

declare(strict_types=1);

namespace Galley\Bridge\Http;

use Galley\Bridge\Admin\AdminBar;
use Galley\Bridge\Copies\Identity;
use Galley\Bridge\Guards\Access;
use Galley\Bridge\Guards\Allowances;
use Galley\Bridge\Media\ImageSizes;
use Galley\Bridge\Media\Originals;
use Galley\Bridge\Media\Uploads;
use Galley\Bridge\Requests\Collection;
use Galley\Bridge\Site\Mentions;
use Galley\Bridge\Site\PluginData;
use Galley\Bridge\Site\SiteInfo;
use Galley\Bridge\Site\Survey;
use Galley\Bridge\Stores\Options;
use Galley\Bridge\Stores\Stores;
use Galley\Bridge\Sync\Index;
use Galley\Bridge\Sync\Writer;

/** The protocol. Every route takes a JSON body by POST, which no page cache keeps and no firewall rules out. */
final class Routes
{
    public const PROTOCOL = 1;

    public static function register(): void
    {
        $handlers = [
            'info' => fn (array $body) => SiteInfo::describe(! empty($body['counts']), $body['signs'] ?? [])
                + (empty($body['plugins']) ? [] : ['plugins' => PluginData::describe()]),
            'look-up' => fn (array $body) => SiteInfo::lookUp($body),
            'last-edits' => fn (array $body) => SiteInfo::lastEdits($body['ids']),
            'list' => fn (array $body) => (new Stores($body))->listing($body['collections'], $body['from'] ?? null),
            'read' => fn (array $body) => (new Stores($body))->read($body['kind'], $body['type'], $body['ids']),
            'write' => fn (array $body) => (new Writer(new Stores($body)))->write($body['writes']),
            'check' => fn (array $body) => (new Stores($body))->check($body['writes']),
            'mentions' => fn (array $body) => Mentions::page($body),
            'claim' => fn (array $body) => Identity::claim($body),
            'inheritance' => fn (array $body) => Identity::inheritance($body['from']),
            'index' => fn (array $body) => Index::page($body['from'] ?? ''),
            'bases' => fn (array $body) => Index::bases($body['keys']),
            'record' => fn (array $body) => Index::record($body['rows'], $body['drop']),
            'file' => fn (array $body) => Uploads::chunk(Originals::pathOf("{$body['id']}"), $body['offset'], $body['length']),
            'stage' => fn (array $body) => Staging::append($body['blob'], $body['offset'], $body['data'], $body['md5']),
            'summary' => fn (array $body) => AdminBar::store($body),
            'allow' => fn (array $body) => Allowances::change($body['grant'], $body['revoke']),
            'pin' => fn (array $body) => Options::pin($body['values']),
            'survey' => fn () => Survey::describe(),
            'sizes' => fn (array $body) => ImageSizes::ensureAll($body['wanted']),
        ];
        foreach ($handlers + Collection::handlers() as $route => $handler) {
            register_rest_route('galley/v1', "/$route", [
                'methods' => 'POST',
                'permission_callback' => fn () => Access::denial() ?? true,
                'callback' => fn (\WP_REST_Request $request) => self::answer($request, $handler),
            ]);
        }
    }

    /** The first and the last key let the client find the reply amid other output, and see that it is whole. */
    private static function answer(\WP_REST_Request $request, callable $handler): \WP_REST_Response
    {
        try {
            Budget::start();
            Index::install();
            $body = $request->get_json_params();
            if (! is_array($body)) {
                throw new Refusal('empty_body', 'The request arrived without its body.');
            }
            $body = isset($body['staged']) ? Staging::takeJson($body['staged']) : $body;
            [$status, $outcome] = [200, ['result' => $handler($body)]];
        } catch (\Throwable $error) {
            $code = $error instanceof Refusal ? $error->reason : 'bridge_failed';
            [$status, $outcome] = [422, ['error' => ['code' => $code, 'message' => $error->getMessage()]]];
        }
        return new \WP_REST_Response(['galley' => self::PROTOCOL] + $outcome + ['galleyEnd' => true], $status);
    }
}
